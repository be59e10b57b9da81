package dev.ettore.majorana;

import java.util.Arrays;

/** A Hermitian polynomial of millions of terms: a batch of bitsets and their coefficients, under an open-addressed index. */
public final class TermTable {
    private static final int FIRST_CAPACITY = 256;
    /** Slow growth and a two-thirds-full index keep a term within 64 bytes up to 128 modes. */
    private static final double GROWTH = 1.25;

    private static final double SLOTS_PER_TERM = 1.5;

    private final MonomialBatch batch;
    private final long[][] words;
    private double[] coefficients = new double[FIRST_CAPACITY];
    /** One more than a term's position, below some bits of its hash that spare most comparisons; 0 is empty. */
    private int[] slots = new int[0];

    private int positionMask;
    private int size;

    public TermTable(int modes) {
        batch = new MonomialBatch(modes, FIRST_CAPACITY);
        words = batch.words();
        reindex();
    }

    public int size() {
        return size;
    }

    public MonomialBatch batch() {
        return batch;
    }

    /** The live array, which adding a term may replace. */
    public double[] coefficients() {
        return coefficients;
    }

    public long bytes() {
        return (words.length + 1L) * Long.BYTES * coefficients.length + (long) Integer.BYTES * slots.length;
    }

    private static long stir(long hash, long word) {
        long x = (hash ^ word) * 0x9E3779B97F4A7C15L;
        return (x ^ Math.unsignedMultiplyHigh(hash ^ word, 0xD6E8FEB86659FD93L)) + 1;
    }

    /** The hash of the bitset at {@code from}. */
    public long hash(long[] keys, int from) {
        long hash = 0;
        for (int w = 0; w < words.length; w++) hash = stir(hash, keys[from + w]);
        return hash;
    }

    private int home(long hash) {
        return (int) (((hash >>> 32) * slots.length) >>> 32);
    }

    /** Reads what {@link #add} will need first. A run of these calls overlaps its cache misses; a run of adds cannot. */
    public int peek(long hash) {
        return slots[home(hash)];
    }

    /** Reads the term that a {@link #peek} points to, for the same reason. */
    public long touch(int peeked) {
        int position = Math.max((peeked & positionMask) - 1, 0);
        long seen = Double.doubleToRawLongBits(coefficients[position]);
        for (long[] word : words) seen ^= word[position];
        return seen;
    }

    public void add(Monomial monomial, double coefficient) {
        long[] key = new long[words.length];
        for (int index : monomial.indices()) key[index >> 6] |= 1L << index;
        add(key, 0, hash(key, 0), coefficient);
    }

    /** Adds to the coefficient of the bitset at {@code from}, whose {@link #hash} is given. */
    public void add(long[] keys, int from, long hash, double coefficient) {
        if (size == coefficients.length) grow();
        int tag = (int) hash & ~positionMask;
        int slot = home(hash);
        for (int entry = slots[slot]; entry != 0; entry = slots[slot]) {
            int position = (entry & positionMask) - 1;
            if ((entry & ~positionMask) == tag && holds(position, keys, from)) {
                coefficients[position] += coefficient;
                return;
            }
            slot = slot + 1 == slots.length ? 0 : slot + 1;
        }
        for (int w = 0; w < words.length; w++) words[w][size] = keys[from + w];
        coefficients[size] = coefficient;
        slots[slot] = tag | ++size;
    }

    private boolean holds(int position, long[] keys, int from) {
        long difference = 0;
        for (int w = 0; w < words.length; w++) difference |= words[w][position] ^ keys[from + w];
        return difference == 0;
    }

    private void grow() {
        int capacity = (int) (coefficients.length * GROWTH);
        batch.resize(capacity);
        coefficients = Arrays.copyOf(coefficients, capacity);
        reindex();
    }

    private void reindex() {
        slots = new int[(int) (coefficients.length * SLOTS_PER_TERM)];
        positionMask = 2 * Integer.highestOneBit(coefficients.length) - 1;
        for (int position = 0; position < size; position++) {
            long hash = 0;
            for (long[] word : words) hash = stir(hash, word[position]);
            int slot = home(hash);
            while (slots[slot] != 0) slot = slot + 1 == slots.length ? 0 : slot + 1;
            slots[slot] = ((int) hash & ~positionMask) | (position + 1);
        }
    }

    /** Drops the terms of at most this magnitude or above this degree, and returns their Frobenius norm. */
    public double prune(double cut, int maxDegree) {
        double dropped = 0;
        int kept = 0;
        for (int i = 0; i < size; i++) {
            if (Math.abs(coefficients[i]) <= cut || batch.degree(i) > maxDegree) {
                dropped += coefficients[i] * coefficients[i];
                continue;
            }
            for (long[] word : words) word[kept] = word[i];
            coefficients[kept++] = coefficients[i];
        }
        size = kept;
        reindex();
        return Math.sqrt(dropped);
    }
}
