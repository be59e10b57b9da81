package dev.ettore.lattice.majorana;

import java.util.Arrays;

/** A Hermitian polynomial of millions of terms: a batch of bitsets and their coefficients, under an open-addressed index. */
public final class TermTable {
    private static final int FIRST_CAPACITY = 256;
    private static final int GROWTH = 2;

    private final MonomialBatch batch;
    private final long[][] words;
    private double[] coefficients = new double[FIRST_CAPACITY];
    private HashIndex index = new HashIndex(FIRST_CAPACITY);
    private int size;

    public TermTable(int modes) {
        batch = new MonomialBatch(modes, FIRST_CAPACITY);
        words = batch.words();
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
        return (words.length + 1L) * Long.BYTES * coefficients.length + index.bytes();
    }

    public void add(Monomial monomial, double coefficient) {
        long[] key = new long[words.length];
        for (int a : monomial.indices()) key[a >> 6] |= 1L << a;
        add(key, coefficient);
    }

    public void add(long[] key, double coefficient) {
        int position = positionOf(key);
        coefficients[position] += coefficient;
    }

    /** Finds a bitset, or adds it with the coefficient 0. */
    private int positionOf(long[] key) {
        long hash = 0;
        for (int w = 0; w < words.length; w++) hash = HashIndex.stir(hash, key[w]);
        for (int slot = index.home(hash); index.position(slot) >= 0; slot = index.next(slot)) {
            if (index.agrees(slot, hash) && holds(index.position(slot), key)) return index.position(slot);
        }
        if (size == coefficients.length) grow();
        for (int w = 0; w < words.length; w++) words[w][size] = key[w];
        coefficients[size] = 0;
        index.add(hash, size);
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
        index = new HashIndex(coefficients.length);
        for (int position = 0; position < size; position++) {
            long hash = 0;
            for (long[] word : words) hash = HashIndex.stir(hash, word[position]);
            index.add(hash, position);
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
