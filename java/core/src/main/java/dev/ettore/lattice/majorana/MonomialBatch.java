package dev.ettore.lattice.majorana;

import dev.ettore.numeric.kernel.BitKernel;

/** Monomials on any number of modes as bitsets, word by word across the batch, which is how the kernels read them. */
public final class MonomialBatch {
    /** The bit of a relation that says that the two monomials anticommute. */
    public static final long ANTICOMMUTES = 1;

    private final long[][] words;

    public MonomialBatch(int modes, int capacity) {
        words = new long[wordsFor(modes)][capacity];
    }

    public static int wordsFor(int modes) {
        return Math.ceilDiv(2 * modes, Long.SIZE);
    }

    /** Word w of monomial i is {@code words()[w][i]}. */
    public long[][] words() {
        return words;
    }

    public void clear(int i) {
        for (long[] word : words) word[i] = 0;
    }

    public void set(int i, Monomial monomial) {
        clear(i);
        for (int index : monomial.indices()) words[index >> 6][i] |= 1L << index;
    }

    /** Writes the indices of monomial i in increasing order, and returns their number. */
    public int indices(int i, int[] out) {
        int degree = 0;
        for (int w = 0; w < words.length; w++) {
            for (long left = words[w][i]; left != 0; left &= left - 1)
                out[degree++] = 64 * w + Long.numberOfTrailingZeros(left);
        }
        return degree;
    }

    /** Multiplies the ordered product i by one Majorana on the right, and returns the parity of the transpositions. */
    public int append(int i, int index) {
        long above = words[index >> 6][i] & (-2L << index);
        for (int w = (index >> 6) + 1; w < words.length; w++) above ^= words[w][i];
        words[index >> 6][i] ^= 1L << index;
        return Long.bitCount(above) & 1;
    }

    /** For each of the first {@code count} monomials: {@link #ANTICOMMUTES}, and in the next bit the sign's parity. */
    public void relate(Factor factor, int count, BitKernel kernel, long[] relations) {
        kernel.parities(factor.anticommuting, factor.sign, words, count, relations);
    }

    /** Writes the bitset of {@code factor} times monomial i, and returns the power of i in front of that monomial. */
    public int product(Factor factor, int i, long relation, long[] out) {
        int degree = 0;
        int productDegree = 0;
        for (int w = 0; w < words.length; w++) {
            out[w] = words[w][i] ^ factor.word(w);
            degree += Long.bitCount(words[w][i]);
            productDegree += Long.bitCount(out[w]);
        }
        return factor.power((int) (relation >> 1), degree, productDegree);
    }
}
