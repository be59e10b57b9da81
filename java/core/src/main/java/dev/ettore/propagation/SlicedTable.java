package dev.ettore.propagation;

import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.RandomStream;
import java.util.Arrays;

/**
 * Terms in runs of 64, bit-sliced: one word of a run says which of its terms hold one Majorana. The exclusive or of a
 * gate's words then finds the anticommuting terms 64 at a time.
 *
 * <p>A term is found by a 64-bit fingerprint that is linear in its bits, so a product's fingerprint costs one
 * exclusive or. Among 10⁸ terms, the chance that any two are mistaken for each other is below 10⁻⁵.
 */
final class SlicedTable {
    /** Slow growth and a two-thirds-full index keep a term within 64 bytes up to 128 modes. */
    private static final int GROWTH_DIVISOR = 8;

    private static final double SLOTS_PER_TERM = 1.5;

    final int width;
    /** Word a of run r is at {@code r × width + a}. */
    long[] slices;

    long[] fingerprints = new long[Long.SIZE];
    double[] coefficients = new double[Long.SIZE];
    char[] degrees = new char[Long.SIZE];
    int size;

    /** Open addressing. One more than a term's position, below some bits of its fingerprint that spare most comparisons. */
    private int[] slots = new int[0];

    private int positionMask;

    SlicedTable(int modes) {
        // A power of two would put one word of every run in the same cache set.
        width = modes % 32 == 0 ? 2 * modes + 8 : 2 * modes;
        slices = new long[width];
        reindex();
    }

    long bytes() {
        return Long.BYTES * (slices.length + 2L * coefficients.length)
                + (long) Character.BYTES * degrees.length
                + (long) Integer.BYTES * slots.length;
    }

    static long fingerprint(Monomial monomial) {
        return Arrays.stream(monomial.indices())
                .mapToLong(a -> RandomStream.derive(1, a))
                .reduce(0, (x, y) -> x ^ y);
    }

    private int home(long fingerprint) {
        return (int) (((fingerprint >>> 32) * slots.length) >>> 32);
    }

    /** Reads what {@link #positionOf} will need first. A run of these calls overlaps its cache misses; a run of look-ups cannot. */
    int peek(long fingerprint) {
        return slots[home(fingerprint)];
    }

    /** Reads the term that a {@link #peek} points to, for the same reason. */
    long touch(int peeked) {
        int position = Math.max((peeked & positionMask) - 1, 0);
        return fingerprints[position] ^ Double.doubleToRawLongBits(coefficients[position]);
    }

    /** Finds a term, or adds it at the end with the coefficient 0, leaving its bits and degree to the caller. */
    int positionOf(long fingerprint) {
        if (size == coefficients.length) grow();
        int tag = (int) fingerprint & ~positionMask;
        int slot = home(fingerprint);
        for (int entry = slots[slot]; entry != 0; entry = slots[slot]) {
            int position = (entry & positionMask) - 1;
            if ((entry & ~positionMask) == tag && fingerprints[position] == fingerprint) return position;
            slot = slot + 1 == slots.length ? 0 : slot + 1;
        }
        fingerprints[size] = fingerprint;
        slots[slot] = tag | (size + 1);
        return size++;
    }

    /** Adds a term that is not there yet. */
    void add(Summand term) {
        int position = positionOf(fingerprint(term.monomial()));
        coefficients[position] = term.coefficient();
        degrees[position] = (char) term.monomial().degree();
        flip(position, term.monomial().indices());
    }

    void flip(int position, int[] majoranas) {
        for (int a : majoranas) slices[(position >> 6) * width + a] ^= 1L << position;
    }

    /** Writes the Majoranas of each term of a run, in increasing order. */
    void unslice(int run, int[][] indices, int[] counts) {
        Arrays.fill(counts, 0);
        for (int a = 0; a < width; a++) {
            for (long holders = slices[run * width + a]; holders != 0; holders &= holders - 1) {
                int term = Long.numberOfTrailingZeros(holders);
                indices[term][counts[term]++] = a;
            }
        }
    }

    private void grow() {
        int runs = size / Long.SIZE + Math.ceilDiv(size / Long.SIZE, GROWTH_DIVISOR);
        slices = Arrays.copyOf(slices, Math.multiplyExact(runs, width));
        fingerprints = Arrays.copyOf(fingerprints, runs * Long.SIZE);
        coefficients = Arrays.copyOf(coefficients, runs * Long.SIZE);
        degrees = Arrays.copyOf(degrees, runs * Long.SIZE);
        reindex();
    }

    private void reindex() {
        slots = new int[(int) (coefficients.length * SLOTS_PER_TERM)];
        positionMask = 2 * Integer.highestOneBit(coefficients.length) - 1;
        for (int position = 0; position < size; position++) {
            int slot = home(fingerprints[position]);
            while (slots[slot] != 0) slot = slot + 1 == slots.length ? 0 : slot + 1;
            slots[slot] = ((int) fingerprints[position] & ~positionMask) | (position + 1);
        }
    }
}
