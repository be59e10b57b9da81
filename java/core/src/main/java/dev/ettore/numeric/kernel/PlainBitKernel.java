package dev.ettore.numeric.kernel;

/** The scalar twin of {@link VectorBitKernel}. */
public final class PlainBitKernel implements BitKernel {
    @Override
    public void parities(long[] low, long[] high, long[][] words, int count, long[] out) {
        parities(low, high, words, 0, count, out);
    }

    static void parities(long[] low, long[] high, long[][] words, int from, int to, long[] out) {
        for (int i = from; i < to; i++) {
            long first = 0;
            long second = 0;
            for (int w = 0; w < words.length; w++) {
                first ^= words[w][i] & low[w];
                second ^= words[w][i] & high[w];
            }
            out[i] = (Long.bitCount(first) & 1) | ((Long.bitCount(second) & 1) << 1);
        }
    }
}
