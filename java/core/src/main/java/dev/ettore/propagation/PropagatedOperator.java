package dev.ettore.propagation;

import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.MonomialBatch;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Moments;
import dev.ettore.numeric.RandomStream;
import dev.ettore.pool.Barrier;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.state.Expectations;
import dev.ettore.state.LocalState;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An observable under a circuit, on all cores. A term and its partner are rotated into each other when either
 * would give the other more than {@code cut}, and no term has more than {@code maxDegree} Majoranas.
 *
 * <p>Terms are spread over tables by a hash that is linear in their bits, so a gate sends all of one table's products
 * to one other table. Each such pair is one worker's alone, and the workers meet once for each gate.
 */
public final class PropagatedOperator {
    private static final int TABLES = 64;
    /** Below this many terms, meeting at a barrier costs more than a second worker saves. */
    private static final int PARALLEL_FROM = 20_000;

    private static final int GATES_PER_STRETCH = 128;

    private final int modes;
    private final int words;
    private final int maxDegree;
    private final double cut;
    private final Backend backend;
    private final List<SlicedTable> tables;
    /** Every Majorana that any term has held. A gate on none of them does nothing. */
    private final long[] support;

    public PropagatedOperator(int modes, List<Summand> observable, int maxDegree, double cut, Backend backend) {
        this.modes = modes;
        this.maxDegree = maxDegree;
        this.cut = cut;
        this.backend = backend;
        words = MonomialBatch.wordsFor(modes);
        tables = Stream.generate(() -> new SlicedTable(modes)).limit(TABLES).toList();
        support = new long[words];
        for (Summand term : observable) {
            tables.get(tableOf(term.monomial())).add(term);
            for (int index : term.monomial().indices()) support[index >> 6] |= 1L << index;
        }
    }

    private static int tableOf(Monomial monomial) {
        int table = 0;
        for (int index : monomial.indices()) table ^= (int) RandomStream.derive(0, index) & (TABLES - 1);
        return table;
    }

    public long terms() {
        return tables.stream().mapToLong(table -> table.size).sum();
    }

    public long bytes() {
        return tables.stream().mapToLong(SlicedTable::bytes).sum();
    }

    public void apply(Circuit circuit, int threads, MemoryLimit limit, Deadline deadline) {
        Map<Circuit.Gate, Rotation> prepared = new HashMap<>();
        @Nullable Rotator[] rotators = new Rotator[Math.min(threads, TABLES / 2)];
        List<Circuit.Gate> gates = circuit.gates();
        for (int next = 0; next < gates.size(); next += GATES_PER_STRETCH) {
            deadline.check();
            int active = terms() < PARALLEL_FROM ? 1 : rotators.length;
            List<Rotation> stretch = gates.subList(next, Math.min(next + GATES_PER_STRETCH, gates.size())).stream()
                    .map(gate ->
                            prepared.computeIfAbsent(gate, _ -> new Rotation(gate, words, tableOf(gate.generator()))))
                    .toList();
            Barrier barrier = new Barrier(active);
            Pool.together(
                    active,
                    index -> {
                        Rotator rotator = Objects.requireNonNullElseGet(
                                rotators[index], () -> new Rotator(maxDegree, cut, backend.bits()));
                        rotators[index] = rotator;
                        for (int g = 0; g < stretch.size(); g++) {
                            rotate(stretch.get(g), rotator, index, active);
                            if (index == 0 && g % 16 == 0) limit.check(bytes(), terms());
                            if (!barrier.await()) return;
                        }
                    },
                    barrier::breakOff);
        }
    }

    private void rotate(Rotation rotation, Rotator rotator, int index, int active) {
        boolean touched = false;
        for (int bit : rotation.bits) touched |= ((support[bit >> 6] >>> bit) & 1) == 1;
        if (!touched) return;
        boolean moved = false;
        for (int first = 0, pair = 0; first < TABLES; first++) {
            int second = first ^ rotation.shift;
            if (second >= first && pair++ % active == index)
                moved |= rotator.rotate(rotation, tables.get(first), tables.get(second));
        }
        // Workers race here, but all write the same bits, and only for a gate that already counts as touched.
        for (int w = 0; w < words && moved; w++) {
            if ((rotation.factor.word(w) & ~support[w]) != 0) support[w] |= rotation.factor.word(w);
        }
    }

    public double expectation(LocalState state, Pool pool) {
        double[] sums = new double[TABLES];
        pool.forEach(TABLES, (_, index) -> {
            SlicedTable table = tables.get(index);
            Moments moments = new Moments();
            int[][] indices = new int[Long.SIZE][2 * modes];
            int[] degrees = new int[Long.SIZE];
            try (Expectations expectations = state.open(backend)) {
                for (int i = 0; i < table.size; i++) {
                    if (i % Long.SIZE == 0) table.unslice(i / Long.SIZE, indices, degrees);
                    expectations.add(indices[i % Long.SIZE], degrees[i % Long.SIZE], table.coefficients[i], moments);
                }
                expectations.flush(moments);
            }
            sums[index] = moments.sum;
        });
        return Arrays.stream(sums).sum();
    }
}
