package dev.ettore.majorana;

import java.util.Arrays;

/** A Hermitian polynomial of millions of terms: a batch of bitsets and their coefficients, under an open-addressed index. */
public final class TermTable {
    private static final int FIRST_CAPACITY = 256;
    private static final int GROWTH = 2;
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
        long x = (hash + word) * 0x9E3779B97F4A7C15L;
        return x ^ (x >>> 29);
    }

    private long hash(long[] key) {
        long hash = 0;
        for (int w = 0; w < words.length; w++) hash = stir(hash, key[w]);
        return hash;
    }

    private int home(long hash) {
        return (int) ((((hash * 0xD6E8FEB86659FD93L) >>> 32) * slots.length) >>> 32);
    }

    public void add(Monomial monomial, double coefficient) {
        long[] key = new long[words.length];
        for (int index : monomial.indices()) key[index >> 6] |= 1L << index;
        add(key, coefficient);
    }

    public void add(long[] key, double coefficient) {
        int position = positionOf(key);
        coefficients[position] += coefficient;
    }

    /** Finds a bitset, or adds it with the coefficient 0. */
    private int positionOf(long[] key) {
        long hash = hash(key);
        if (size == coefficients.length) grow();
        int tag = (int) hash & ~positionMask;
        int slot = home(hash);
        for (int entry = slots[slot]; entry != 0; entry = slots[slot]) {
            int position = (entry & positionMask) - 1;
            if ((entry & ~positionMask) == tag && holds(position, key)) return position;
            slot = slot + 1 == slots.length ? 0 : slot + 1;
        }
        for (int w = 0; w < words.length; w++) words[w][size] = key[w];
        coefficients[size] = 0;
        slots[slot] = tag | (size + 1);
        return size++;
    }

    private boolean holds(int position, long[] key) {
        long difference = 0;
        for (int w = 0; w < words.length; w++) difference |= words[w][position] ^ key[w];
        return difference == 0;
    }

    private void grow() {
        int capacity = coefficients.length * GROWTH;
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
