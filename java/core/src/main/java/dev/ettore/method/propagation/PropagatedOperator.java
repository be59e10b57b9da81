package dev.ettore.method.propagation;

import dev.ettore.lattice.majorana.MonomialBatch;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.Expectations;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Barrier;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An observable under a circuit, on all cores. A term and its partner are rotated into each other when either
 * would give the other more than {@code cut}, and no term has more than {@code maxDegree} Majoranas.
 *
 * <p>Terms are spread over tables by a hash that is linear in their bits, so a gate sends all of one table's products
 * to one other table. Each such pair is one worker's alone, and the workers meet once for each gate.
 */
public final class PropagatedOperator {
    private static final int TABLES = 32;
    /** Below this many terms, meeting at a barrier costs more than a second worker saves. */
    private static final int PARALLEL_FROM = 20_000;

    /** Slow growth keeps a term within 64 bytes up to 128 modes. */
    private static final double GROWTH = 1.25;

    private static final int GATES_PER_STRETCH = 256;

    /** From this many terms a stretch takes too long to wait for, so each gate looks at the clock. */
    private static final int WATCHED_FROM = 200_000;

    private final int modes;
    private final int words;
    private final int maxDegree;
    private final double cut;
    private final boolean isEven;
    private final Backend backend;
    private final List<TermRows> tables;
    /** Every Majorana that any term has held. A gate on none of them does nothing. */
    private final long[] support;

    public PropagatedOperator(int modes, List<Summand> observable, int maxDegree, double cut, Backend backend) {
        this.modes = modes;
        this.maxDegree = maxDegree;
        this.cut = cut;
        this.backend = backend;
        words = MonomialBatch.wordsFor(modes);
        tables =
                Stream.generate(() -> new TermRows(words, GROWTH)).limit(TABLES).toList();
        support = new long[words];
        isEven = observable.stream().allMatch(term -> term.monomial().degree() % 2 == 0);
        for (Summand term : observable) add(term.monomial().bits(words), term.coefficient());
    }

    private void add(long[] bitset, double coefficient) {
        tables.get(tableOf(bitset)).add(bitset, 0, coefficient);
        for (int w = 0; w < words; w++) support[w] |= bitset[w];
    }

    private static int tableOf(long[] bitset) {
        return BitSet.valueOf(bitset).stream()
                .reduce(0, (table, index) -> table ^ ((int) RandomStream.derive(0, index) & (TABLES - 1)));
    }

    public long terms() {
        return tables.stream().mapToLong(table -> table.size).sum();
    }

    /** The sum of the squared coefficients. The exact evolution keeps it, so what it loses is what was dropped. */
    public double weight() {
        double weight = 0;
        for (TermRows table : tables)
            for (int i = 0; i < table.size; i++) weight += table.coefficient(i) * table.coefficient(i);
        return weight;
    }

    public long bytes() {
        return tables.stream().mapToLong(TermRows::bytes).sum();
    }

    public void apply(Circuit circuit, int threads, MemoryLimit limit, Deadline deadline) {
        Map<Circuit.Gate, Rotation> prepared = new HashMap<>();
        List<Worker> workers = Stream.generate(Worker::new)
                .limit(Math.min(threads, TABLES / 2))
                .toList();
        Iterator<Rotation> gates = circuit.gates().stream()
                .map(gate -> prepared.computeIfAbsent(
                        gate,
                        _ -> new Rotation(gate, words, tableOf(gate.generator().bits(words)), cut)))
                .iterator();
        while (gates.hasNext()) {
            deadline.check();
            int active = terms() < PARALLEL_FROM ? 1 : workers.size();
            if (isEven && DenseTerms.pays(modes, terms())) {
                limit.check(bytes() + ((long) Double.BYTES << (2 * modes - 1)), terms());
                finishDensely(gates, active, deadline);
                return;
            }
            List<GateGroup> stretch = nextStretch(gates);
            Barrier barrier = new Barrier(active);
            Pool.together(
                    active,
                    index -> workers.get(index).apply(stretch, index, active, barrier, limit, deadline),
                    barrier::breakOff);
        }
    }

    private void finishDensely(Iterator<Rotation> rest, int active, Deadline deadline) {
        List<Rotation> gates = new ArrayList<>();
        rest.forEachRemaining(gates::add);
        DenseTerms dense = new DenseTerms(modes, tables, maxDegree);
        Barrier barrier = new Barrier(active);
        Pool.together(
                active,
                index -> {
                    for (Rotation gate : gates) {
                        if (index == 0) deadline.check();
                        dense.rotate(gate, index, active);
                        if (!barrier.await()) return;
                    }
                },
                barrier::breakOff);
        for (TermRows table : tables) table.prune(Double.POSITIVE_INFINITY, maxDegree);
        dense.forEach(this::add);
    }

    /** Groups the next gates, leaving out those that no term can reach. */
    private List<GateGroup> nextStretch(Iterator<Rotation> gates) {
        long[] reachable = support.clone();
        List<GateGroup> groups = new ArrayList<>();
        List<Rotation> open = new ArrayList<>();
        for (int taken = 0; taken < GATES_PER_STRETCH && gates.hasNext(); ) {
            Rotation gate = gates.next();
            if (!gate.touches(reachable)) continue;
            gate.addTo(reachable);
            taken++;
            if (!GateGroup.admits(open, gate)) {
                groups.add(new GateGroup(open));
                open.clear();
            }
            open.add(gate);
        }
        if (!open.isEmpty()) groups.add(new GateGroup(open));
        return groups;
    }

    private final class Worker {
        private final Prescaler prescaler = new Prescaler();
        private final Rotator rotator = new Rotator(modes, maxDegree, backend.bits());

        void apply(
                List<GateGroup> stretch, int index, int active, Barrier barrier, MemoryLimit limit, Deadline deadline) {
            for (GateGroup group : stretch) {
                boolean watching = index == 0 && terms() >= WATCHED_FROM;
                for (int table = index; table < TABLES; table += active) prescaler.open(group, tables.get(table));
                if (!barrier.await()) return;
                for (int gate = 0; gate < group.rotations.length; gate++) {
                    rotate(group, gate, index, active);
                    if (index == 0 && gate % 16 == 0) limit.check(bytes(), terms());
                    if (watching) deadline.check();
                    if (!barrier.await()) return;
                }
            }
        }

        private void rotate(GateGroup group, int gate, int index, int active) {
            Rotation rotation = group.rotations[gate];
            boolean moved = false;
            for (int first = 0, pair = 0; first < TABLES; first++) {
                int second = first ^ rotation.shift;
                if (second >= first && pair++ % active == index)
                    moved |= rotator.rotate(group, gate, tables.get(first), tables.get(second));
            }
            // Workers race here, but all write the same bits.
            if (moved) rotation.addTo(support);
        }
    }

    public double expectation(LocalState state, Pool pool, Deadline deadline) {
        double[] sums = new double[TABLES];
        pool.forEach(TABLES, (_, index) -> {
            TermRows table = tables.get(index);
            Moments moments = new Moments();
            int[] indices = new int[2 * modes];
            try (Expectations expectations = state.open(backend)) {
                for (int i = 0; i < table.size; i++) {
                    if (i % 4096 == 0) deadline.check();
                    expectations.add(indices, table.indices(i, indices), table.coefficient(i), moments);
                }
                expectations.flush(moments);
            }
            sums[index] = moments.sum;
        });
        return Arrays.stream(sums).sum();
    }
}
