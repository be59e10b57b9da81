package dev.ettore.propagation;

import java.util.Arrays;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Barrier;
import dev.ettore.numeric.BitKernel;
import dev.ettore.pool.Deadline;
import dev.ettore.state.Expectations;
import dev.ettore.majorana.Factor;
import java.util.HashMap;
import java.util.List;
import dev.ettore.state.LocalState;
import java.util.Map;
import dev.ettore.numeric.Moments;
import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.MonomialBatch;
import dev.ettore.pool.Pool;
import dev.ettore.numeric.RandomStream;
import java.util.stream.Stream;
import dev.ettore.majorana.Summand;
import dev.ettore.majorana.TermTable;

/**
 * An observable under a circuit, on all cores. A new term is kept if it has at most {@code maxDegree} Majoranas and a
 * coefficient above {@code cut}.
 *
 * <p>Terms are spread over tables by a hash that is linear in their bits, so a gate sends all of one table's products
 * to one other table. Each such pair is one worker's alone, and the workers meet once for each gate.
 */
public final class PropagatedOperator {
    private static final int TABLES = 64;
    private static final int SCAN_BLOCK = 1024;
    private static final int INSERT_BLOCK = 64;
    /** Below this many terms, meeting at a barrier costs more than a second worker saves. */
    private static final int PARALLEL_FROM = 20_000;

    private static final int GATES_PER_STRETCH = 128;

    private final int modes;
    private final int words;
    private final int maxDegree;
    private final double cut;
    private final Backend backend;
    private final List<TermTable> tables;

    public PropagatedOperator(int modes, List<Summand> observable, int maxDegree, double cut, Backend backend) {
        this.modes = modes;
        this.maxDegree = maxDegree;
        this.cut = cut;
        this.backend = backend;
        words = MonomialBatch.wordsFor(modes);
        tables = Stream.generate(() -> new TermTable(modes)).limit(TABLES).toList();
        support = new long[words];
        for (Summand term : observable) {
            tables.get(tableOf(term.monomial())).add(term.monomial(), term.coefficient());
            for (int index : term.monomial().indices()) support[index >> 6] |= 1L << index;
        }
    }

    /** Every Majorana that any term has held. A gate on none of them does nothing. */
    private final long[] support;

    private static int tableOf(Monomial monomial) {
        int table = 0;
        for (int index : monomial.indices()) table ^= (int) RandomStream.derive(0, index) & (TABLES - 1);
        return table;
    }

    public long terms() {
        return tables.stream().mapToLong(TermTable::size).sum();
    }

    public long bytes() {
        return tables.stream().mapToLong(TermTable::bytes).sum();
    }

    /** A gate, ready for the kernels. */
    private static final class Rotation {
        final int[] bits;
        final Factor factor;
        final int shift;
        final double cos;
        final double sin;

        Rotation(Circuit.Gate gate, int words) {
            bits = gate.generator().indices();
            factor = new Factor(gate.generator(), words);
            shift = tableOf(gate.generator());
            cos = StrictMath.cos(2 * gate.angle());
            sin = StrictMath.sin(2 * gate.angle());
        }
    }

    public void apply(Circuit circuit, int threads, MemoryLimit limit, Deadline deadline) {
        Map<Circuit.Gate, Rotation> prepared = new HashMap<>();
        Worker[] workers = Stream.generate(Worker::new).limit(Math.min(threads, TABLES / 2)).toArray(Worker[]::new);
        List<Circuit.Gate> gates = circuit.gates();
        for (int next = 0; next < gates.size(); ) {
            deadline.check();
            int active = terms() < PARALLEL_FROM ? 1 : workers.length;
            List<Rotation> stretch = gates.subList(next, Math.min(next + GATES_PER_STRETCH, gates.size())).stream()
                    .map(gate -> prepared.computeIfAbsent(gate, _ -> new Rotation(gate, words))).toList();
            Barrier barrier = new Barrier(active);
            Pool.together(active, index -> {
                for (int g = 0; g < stretch.size(); g++) {
                    workers[index].rotate(stretch.get(g), index, active);
                    if (index == 0 && g % 4 == 0) limit.check(tables);
                    if (!barrier.await()) return;
                }
            }, barrier::breakOff);
            next += stretch.size();
        }
    }

    private final class Worker {
        private final BitKernel.Hits hits = new BitKernel.Hits(SCAN_BLOCK);
        private final long[] hashes = new long[INSERT_BLOCK];
        private final int[] peeked = new int[INSERT_BLOCK];
        private long[] keys = new long[words * SCAN_BLOCK];
        private double[] values = new double[SCAN_BLOCK];
        private int count;
        /** Keeps the reads that only warm the cache from being optimised away. */
        @SuppressWarnings("UnusedVariable")
        private long warmed;

        void rotate(Rotation rotation, int index, int active) {
            boolean touched = false;
            for (int bit : rotation.bits) touched |= ((support[bit >> 6] >>> bit) & 1) == 1;
            if (!touched) return;
            boolean grew = false;
            for (int first = 0, pair = 0; first < TABLES; first++) {
                int second = first ^ rotation.shift;
                if (second < first || pair++ % active != index) continue;
                count = 0;
                scan(tables.get(first), rotation);
                int split = count;
                if (second != first) scan(tables.get(second), rotation);
                insert(0, split, tables.get(second));
                insert(split, count, tables.get(first));
                grew |= count > 0;
            }
            if (grew) widenSupport(rotation);
        }

        /** Workers race here, but all write the same bits, and only for a gate that already counts as touched. */
        private void widenSupport(Rotation rotation) {
            for (int w = 0; w < words; w++) {
                if ((support[w] & rotation.factor.word(w)) != rotation.factor.word(w)) support[w] |= rotation.factor.word(w);
            }
        }

        /** {@code e^{iθγ_S} γ_T e^{−iθγ_S} = cos 2θ γ_T + i sin 2θ γ_S γ_T}, where the two anticommute. */
        private void scan(TermTable table, Rotation rotation) {
            long[][] bitsets = table.batch().words();
            for (int from = 0; from < table.size(); from += SCAN_BLOCK) {
                hits.count = 0;
                backend.bits().scaleOdd(rotation.bits, bitsets, table.coefficients(), from, Math.min(from + SCAN_BLOCK, table.size()),
                        rotation.cos, cut / Math.abs(rotation.sin), hits);
                if (count + hits.count > values.length) {
                    values = Arrays.copyOf(values, 2 * values.length);
                    keys = Arrays.copyOf(keys, 2 * keys.length);
                }
                for (int h = 0; h < hits.count; h++) emit(bitsets, hits.index[h], rotation.sin * hits.value[h], rotation.factor);
            }
        }

        private void emit(long[][] bitsets, int position, double value, Factor factor) {
            int degree = 0;
            int productDegree = 0;
            long signed = 0;
            for (int w = 0; w < words; w++) {
                long word = bitsets[w][position];
                keys[count * words + w] = word ^ factor.word(w);
                degree += Long.bitCount(word);
                productDegree += Long.bitCount(word ^ factor.word(w));
                signed ^= word & factor.signWord(w);
            }
            values[count] = value * (factor.power(Long.bitCount(signed) & 1, degree, productDegree) - 2);
            count += productDegree <= maxDegree ? 1 : 0;
        }

        private void insert(int from, int to, TermTable table) {
            for (int first = from; first < to; first += INSERT_BLOCK) {
                int size = Math.min(INSERT_BLOCK, to - first);
                for (int i = 0; i < size; i++) hashes[i] = table.hash(keys, (first + i) * words);
                for (int i = 0; i < size; i++) peeked[i] = table.peek(hashes[i]);
                for (int i = 0; i < size; i++) warmed ^= table.touch(peeked[i]);
                for (int i = 0; i < size; i++) table.add(keys, (first + i) * words, hashes[i], values[first + i]);
            }
        }
    }

    public double expectation(LocalState state, Pool pool) {
        double[] sums = new double[TABLES];
        pool.forEach(TABLES, (_, index) -> {
            TermTable table = tables.get(index);
            Moments moments = new Moments();
            int[] indices = new int[2 * modes];
            try (Expectations expectations = state.open(backend)) {
                for (int i = 0; i < table.size(); i++) expectations.add(indices, table.batch().indices(i, indices), table.coefficients()[i], moments);
                expectations.flush(moments);
            }
            sums[index] = moments.sum;
        });
        return Arrays.stream(sums).sum();
    }
}
