package dev.ettore.numeric;

/** Parities over a batch of bitsets. Word {@code w} of bitset {@code i} is {@code words[w][i]}. */
public interface BitKernel {
    /** Bit 0 of {@code out[i]} is the parity of bitset i under {@code low}, and bit 1 that under {@code high}. */
    void parities(long[] low, long[] high, long[][] words, int count, long[] out);

    /** The bitsets that {@link #scaleOdd} found, with their values before scaling. */
    final class Hits {
        public final int[] index;
        public final double[] value;
        public int count;

        public Hits(int capacity) {
            index = new int[capacity];
            value = new double[capacity];
        }

        void add(int at, double before) {
            index[count] = at;
            value[count++] = before;
        }
    }

    /**
     * Multiplies by {@code factor} the value of each bitset in {@code [from, to)} that holds an odd number of
     * {@code bits}, and appends to {@code hits} those of them whose magnitude was above {@code threshold}.
     */
    void scaleOdd(int[] bits, long[][] words, double[] values, int from, int to, double factor, double threshold, Hits hits);
}
