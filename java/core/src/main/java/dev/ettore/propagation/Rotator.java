package dev.ettore.propagation;

import dev.ettore.numeric.BitKernel;
import java.util.Arrays;

/**
 * One worker's buffers for rotating two tables into each other.
 *
 * <p>Every anticommuting term is scaled by the cosine. Those above the cut then look their partners up: first the
 * terms of one table, and then those of the other that no partner has served yet, which spares most second look-ups.
 */
final class Rotator {
    private static final int LOOKUP_BLOCK = 32;
    private static final int SCAN_RUNS = 32;

    private final int maxDegree;
    private final double cut;
    private final BitKernel kernel;
    private final long[] marks = new long[SCAN_RUNS];
    private final int[] listed = new int[SCAN_RUNS * Long.SIZE + 4];
    private final int[] above = new int[listed.length];
    private final long[] wanted = new long[LOOKUP_BLOCK];
    private final int[] peeked = new int[LOOKUP_BLOCK];
    /** Twice the position of each term above the cut, plus 1 if its product's sign is negative. */
    private int[] hits = new int[1024];

    private int count;
    /** The terms of the second table that have been rotated already. */
    private long[] served = new long[0];
    /** Keeps the reads that only warm the cache from being optimised away. */
    @SuppressWarnings("UnusedVariable")
    private long warmed;

    Rotator(int maxDegree, double cut, BitKernel kernel) {
        this.maxDegree = maxDegree;
        this.cut = cut;
        this.kernel = kernel;
    }

    /** Returns whether any term was above the cut. The two tables may be one. */
    boolean rotate(Rotation rotation, SlicedTable first, SlicedTable second) {
        // Partners in one table differ in each of the gate's bits, so one of those tells the two sides apart.
        long either = first == second ? 0 : -1;
        count = 0;
        scan(first, rotation, either, 0);
        int leaders = count;
        scan(second, rotation, either, -1);
        if (count == 0) return false;
        int servedWords = Math.ceilDiv(second.size + leaders, Long.SIZE);
        if (served.length < servedWords) served = new long[2 * servedWords];
        Arrays.fill(served, 0, servedWords, 0);
        pairUp(0, leaders, first, second, rotation, true);
        int left = leaders;
        for (int h = leaders; h < count; h++) {
            hits[left] = hits[h];
            left += (int) (~served[hits[h] >> 7] >>> (hits[h] >> 1)) & 1;
        }
        pairUp(leaders, left, second, first, rotation, false);
        return true;
    }

    /** Short passes over a block, each without a branch on what it loads, let the cache misses overlap. */
    private void scan(SlicedTable table, Rotation rotation, long either, long side) {
        int runs = Math.ceilDiv(table.size, Long.SIZE);
        for (int first = 0; first < runs; first += SCAN_RUNS) {
            int used = Math.min(SCAN_RUNS, runs - first);
            rotation.anticommuting(table, first, used, either, side, marks);
            int large = scale(table.coefficients, list(first, used), rotation.cos, cut / Math.abs(rotation.sin));
            if (count + large >= hits.length) hits = Arrays.copyOf(hits, 2 * (count + large));
            collect(table, large, rotation);
        }
    }

    /** Lists the marked terms. It writes four at a time, since a loop that ends on the last one is mispredicted. */
    private int list(int firstRun, int runs) {
        int[] out = listed;
        int total = 0;
        for (int run = 0; run < runs; run++) {
            long left = marks[run];
            int base = (firstRun + run) * Long.SIZE;
            int next = total;
            total += Long.bitCount(left);
            do {
                for (int i = 0; i < 4; i++, left &= left - 1) out[next + i] = base + Long.numberOfTrailingZeros(left);
                next += 4;
            } while (left != 0);
        }
        return total;
    }

    /** Scales the listed terms, and keeps in the list those that were above the threshold. */
    private int scale(double[] coefficients, int total, double factor, double threshold) {
        int[] terms = listed;
        for (int n = 0; n < total; n++) {
            double before = coefficients[terms[n]];
            coefficients[terms[n]] = before * factor;
            above[n] = (int) (Double.doubleToRawLongBits(threshold - Math.abs(before)) >>> 63);
        }
        int kept = 0;
        for (int n = 0; n < total; n++) {
            terms[kept] = terms[n];
            kept += above[n];
        }
        return kept;
    }

    private void collect(SlicedTable table, int large, Rotation rotation) {
        int next = count;
        int base = -1;
        long negative = 0;
        for (int n = 0; n < large; n++) {
            int i = listed[n];
            if ((i >> 6) * table.width != base) {
                base = (i >> 6) * table.width;
                negative = rotation.negative(table.slices, base);
            }
            int growth = rotation.growth(table.slices, base, i & 63);
            // Where the degree stays, it cancels from the sign and passes the cut, so it need not be read.
            int degree = growth == 0 ? 0 : table.degrees[i];
            hits[next] = 2 * i + 1 - rotation.factor.power((int) (negative >>> i) & 1, degree, degree + growth) / 2;
            next += (degree + growth - maxDegree - 1) >>> 31;
        }
        count = next;
    }

    private void pairUp(int from, int to, SlicedTable own, SlicedTable other, Rotation rotation, boolean leading) {
        // Both terms are scaled by the cosine already, so the tangent gives the sine of what they were.
        double tan = rotation.sin / rotation.cos;
        for (int start = from; start < to; start += LOOKUP_BLOCK) {
            int size = Math.min(LOOKUP_BLOCK, to - start);
            warm(start, size, own.fingerprints, other, rotation.fingerprint);
            for (int n = 0; n < size; n++) {
                int i = hits[start + n] >> 1;
                int known = other.size;
                int j = other.positionOf(wanted[n]);
                if (j == known) describe(own, i, other, j, rotation);
                double turn = (1 - 2 * (hits[start + n] & 1)) * tan;
                double mine = own.coefficients[i];
                own.coefficients[i] -= turn * other.coefficients[j];
                other.coefficients[j] += turn * mine;
                if (leading) served[j >> 6] |= 1L << j;
            }
        }
    }

    private void warm(int start, int size, long[] fingerprints, SlicedTable other, long gate) {
        for (int n = 0; n < size; n++) wanted[n] = fingerprints[hits[start + n] >> 1] ^ gate;
        for (int n = 0; n < size; n++) peeked[n] = other.peek(wanted[n]);
        long seen = 0;
        for (int n = 0; n < size; n++) seen ^= other.touch(peeked[n]);
        warmed ^= seen;
    }

    /** Gives the new term j the Majoranas of the gate times term i. */
    private void describe(SlicedTable own, int i, SlicedTable other, int j, Rotation rotation) {
        int base = (i >> 6) * own.width;
        kernel.copyBit(own.slices, base, i & 63, other.slices, (j >> 6) * own.width, j & 63, own.width);
        other.flip(j, rotation.bits);
        other.degrees[j] = (char) (own.degrees[i] + rotation.growth(own.slices, base, i & 63));
    }
}
