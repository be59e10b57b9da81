package dev.ettore.numeric.kernel;

/** Parities over a batch of bitsets. Word {@code w} of bitset {@code i} is {@code words[w][i]}. */
public interface BitKernel {
    /** Bit 0 of {@code out[i]} is the parity of bitset i under {@code low}, and bit 1 that under {@code high}. */
    void parities(long[] low, long[] high, long[][] words, int count, long[] out);
}
