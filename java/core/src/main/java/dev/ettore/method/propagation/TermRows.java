package dev.ettore.method.propagation;

import java.util.Arrays;

/**
 * An open-addressed hash table of terms. Each lies in one piece, bitset and coefficient, so that a look-up at random reads as few
 * cache lines as it can.
 */
final class TermRows {
    /** At most two thirds full, where linear probing takes about two probes to find a key. */
    private static final double SLOTS_PER_TERM = 1.5;

    final int words;
    final int stride;
    final Agenda agenda = new Agenda();

    /** Term i starts at {@code i × stride}: the words of its bitset, and then the bits of its coefficient. */
    long[] rows;

    int size;
    private final double growth;
    private int capacity = 16;

    /** One more than a position, below some bits of its hash that spare most comparisons; 0 is empty. */
    private int[] slots = {};

    private int positionMask;

    /** @param growth the factor on its capacity when it is full */
    TermRows(int words, double growth) {
        this.words = words;
        this.growth = growth;
        stride = words + 1;
        rows = new long[stride * capacity];
        reindex();
    }

    long bytes() {
        return (long) Long.BYTES * rows.length + (long) Integer.BYTES * slots.length + agenda.bytes();
    }

    double coefficient(int position) {
        return Double.longBitsToDouble(rows[position * stride + words]);
    }

    void setCoefficient(int position, double value) {
        rows[position * stride + words] = Double.doubleToRawLongBits(value);
    }

    /** Takes one more word of a key into its hash, which starts at 0. */
    static long stir(long hash, long word) {
        long x = (hash + word) * 0x9E3779B97F4A7C15L;
        return x ^ (x >>> 29);
    }

    private long hash(long[] keys, int at) {
        long hash = 0;
        for (int w = 0; w < words; w++) hash = stir(hash, keys[at + w]);
        return hash;
    }

    /** The first slot to look in. A search goes on through {@link #next} until a slot is empty. */
    private int home(long hash) {
        return (int) ((((hash * 0xD6E8FEB86659FD93L) >>> 32) * slots.length) >>> 32);
    }

    private int next(int slot) {
        return slot + 1 == slots.length ? 0 : slot + 1;
    }

    /** Negative in an empty slot. */
    private int position(int slot) {
        return (slots[slot] & positionMask) - 1;
    }

    /** Whether the slot's term may have this hash. */
    private boolean agrees(int slot, long hash) {
        return ((slots[slot] ^ (int) hash) & ~positionMask) == 0;
    }

    /** Reads both ends of these terms. The cache misses of so short a loop overlap; those of real work do not. */
    long touch(int[] positions, int from, int count) {
        long seen = 0;
        for (int n = from; n < from + count; n++)
            seen ^= rows[positions[n] * stride] ^ rows[positions[n] * stride + words];
        return seen;
    }

    /** Writes the position that a search for each hash is all but sure to end at, or 0 for a new term, and touches it. */
    long guess(long[] hashes, int count, int[] out) {
        for (int n = 0; n < count; n++) out[n] = home(hashes[n]);
        long seen = 0;
        for (int n = 0; n < count; n++) seen ^= position(out[n]);
        for (int n = 0; n < count; n++) {
            int slot = out[n];
            while (position(slot) >= 0 && !agrees(slot, hashes[n])) slot = next(slot);
            out[n] = Math.max(position(slot), 0);
        }
        return seen ^ touch(out, 0, count);
    }

    /** Finds the bitset at {@code keys[at]}, or adds it at the end with the coefficient 0. */
    int positionOf(long[] keys, int at, long hash) {
        for (int slot = home(hash); position(slot) >= 0; slot = next(slot)) {
            if (agrees(slot, hash) && holds(position(slot), keys, at)) return position(slot);
        }
        if (size == capacity) grow();
        System.arraycopy(keys, at, rows, size * stride, words);
        enter(hash, size);
        return size++;
    }

    boolean holds(int position, long[] keys, int at) {
        for (int w = 0; w < words; w++) if (rows[position * stride + w] != keys[at + w]) return false;
        return position < size;
    }

    void add(long[] keys, int at, double coefficient) {
        int position = positionOf(keys, at, hash(keys, at));
        setCoefficient(position, coefficient(position) + coefficient);
    }

    /** Drops the terms of at most this magnitude or above this degree, and returns their Frobenius norm. */
    double prune(double cut, int maxDegree) {
        double dropped = 0;
        int kept = 0;
        for (int i = 0; i < size; i++) {
            int degree = 0;
            for (int w = 0; w < words; w++) degree += Long.bitCount(rows[i * stride + w]);
            if (Math.abs(coefficient(i)) <= cut || degree > maxDegree) dropped += coefficient(i) * coefficient(i);
            else System.arraycopy(rows, i * stride, rows, kept++ * stride, stride);
        }
        Arrays.fill(rows, kept * stride, size * stride, 0);
        size = kept;
        reindex();
        return Math.sqrt(dropped);
    }

    boolean has(int position, int majorana) {
        return ((rows[position * stride + (majorana >> 6)] >>> majorana) & 1) == 1;
    }

    /** Writes a term's Majoranas in increasing order, and returns their number. */
    int indices(int position, int[] out) {
        int degree = 0;
        for (int w = 0; w < words; w++) {
            for (long left = rows[position * stride + w]; left != 0; left &= left - 1)
                out[degree++] = Long.SIZE * w + Long.numberOfTrailingZeros(left);
        }
        return degree;
    }

    private void grow() {
        capacity = (int) (growth * capacity);
        rows = Arrays.copyOf(rows, Math.multiplyExact(capacity, stride));
        reindex();
    }

    private void reindex() {
        slots = new int[(int) (capacity * SLOTS_PER_TERM)];
        positionMask = 2 * Integer.highestOneBit(capacity) - 1;
        for (int position = 0; position < size; position++) enter(hash(rows, position * stride), position);
    }

    private void enter(long hash, int position) {
        int slot = home(hash);
        while (slots[slot] != 0) slot = next(slot);
        slots[slot] = ((int) hash & ~positionMask) | (position + 1);
    }
}
