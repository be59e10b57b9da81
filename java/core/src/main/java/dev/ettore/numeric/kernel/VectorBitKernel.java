package dev.ettore.numeric.kernel;

import static jdk.incubator.vector.LongVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link BitKernel} with SIMD lanes across the batch. */
public final class VectorBitKernel implements BitKernel {
    private static final VectorSpecies<Long> LONGS = VectorSpeciesChoice.LONGS;
    private static final int WIDTH = LONGS.length();
    private static final long LOW_HALF = 0xFFFFFFFFL;

    @Override
    public void parities(long[] low, long[] high, long[][] words, int count, long[] out) {
        int bound = LONGS.loopBound(count);
        Arrays.fill(out, 0, bound, 0);
        for (int w = 0; w < words.length; w += 2) gather(low, high, words, w, bound, out);
        for (int i = 0; i < bound; i += WIDTH) {
            LongVector x = fromArray(LONGS, out, i);
            x = x.lanewise(VectorOperators.XOR, x.lanewise(VectorOperators.LSHR, 16));
            x = x.lanewise(VectorOperators.XOR, x.lanewise(VectorOperators.LSHR, 8));
            x = x.lanewise(VectorOperators.XOR, x.lanewise(VectorOperators.LSHR, 4));
            x = x.lanewise(VectorOperators.XOR, x.lanewise(VectorOperators.LSHR, 2));
            x = x.lanewise(VectorOperators.XOR, x.lanewise(VectorOperators.LSHR, 1));
            x = x.and(1L | (1L << 32));
            x.or(x.lanewise(VectorOperators.LSHR, 31)).and(3L).intoArray(out, i);
        }
        PlainBitKernel.parities(low, high, words, bound, count, out);
    }

    /**
     * Adds two words to both parities, each kept in its own half of the lane: the word under one mask, and the word
     * under another with its halves then swapped, between them visit every bit once for each parity.
     */
    private static void gather(long[] low, long[] high, long[][] words, int w, int bound, long[] out) {
        int next = Math.min(w + 1, words.length - 1);
        long present = next == w ? 0 : -1;
        long[] first = words[w];
        long[] second = words[next];
        LongVector straight = LongVector.broadcast(LONGS, straight(low[w], high[w]));
        LongVector crossed = LongVector.broadcast(LONGS, straight(high[w], low[w]));
        LongVector nextStraight = LongVector.broadcast(LONGS, present & straight(low[next], high[next]));
        LongVector nextCrossed = LongVector.broadcast(LONGS, present & straight(high[next], low[next]));
        for (int i = 0; i < bound; i += WIDTH) {
            LongVector x = fromArray(LONGS, first, i);
            LongVector y = fromArray(LONGS, second, i);
            x.and(crossed)
                    .lanewise(VectorOperators.XOR, y.and(nextCrossed))
                    .lanewise(VectorOperators.ROL, 32)
                    .lanewise(VectorOperators.XOR, x.and(straight))
                    .lanewise(VectorOperators.XOR, y.and(nextStraight))
                    .lanewise(VectorOperators.XOR, fromArray(LONGS, out, i))
                    .intoArray(out, i);
        }
    }

    private static long straight(long low, long high) {
        return (low & LOW_HALF) | (high & ~LOW_HALF);
    }
}
