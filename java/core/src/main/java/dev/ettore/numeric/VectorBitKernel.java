package dev.ettore.numeric;

import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link BitKernel} with SIMD lanes across the batch. */
final class VectorBitKernel implements BitKernel {
    private static final VectorSpecies<Long> LONGS = VectorSpeciesChoice.LONGS;
    private static final int WIDTH = LONGS.length();
    private static final long LOW_HALF = 0xFFFFFFFFL;

    private final PlainBitKernel remainder = new PlainBitKernel();

    private static LongVector load(long[] array, int at) {
        return LongVector.fromArray(LONGS, array, at);
    }

    private static LongVector fold(LongVector x, int shift) {
        return x.lanewise(VectorOperators.XOR, x.lanewise(VectorOperators.LSHR, shift));
    }

    @Override
    public void parities(long[] low, long[] high, long[][] words, int count, long[] out) {
        int bound = LONGS.loopBound(count);
        Arrays.fill(out, 0, bound, 0);
        for (int w = 0; w < words.length; w++) gather(low[w], high[w], words[w], bound, out);
        for (int i = 0; i < bound; i += WIDTH) {
            LongVector x =
                    fold(fold(fold(fold(fold(load(out, i), 16), 8), 4), 2), 1).and(1L | (1L << 32));
            fold(x, 31).and(3L).intoArray(out, i);
        }
        PlainBitKernel.parities(low, high, words, bound, count, out);
    }

    /**
     * Adds one word to both parities, each kept in its own half of the lane: the word under one mask, and the word
     * with its halves swapped under another, between them visit every bit once for each parity.
     */
    private static void gather(long low, long high, long[] word, int bound, long[] out) {
        LongVector straight = LongVector.broadcast(LONGS, (low & LOW_HALF) | (high & ~LOW_HALF));
        LongVector crossed = LongVector.broadcast(LONGS, (low >>> 32) | (high << 32));
        for (int i = 0; i < bound; i += WIDTH) {
            LongVector x = load(word, i);
            x.lanewise(VectorOperators.ROL, 32)
                    .and(crossed)
                    .lanewise(VectorOperators.XOR, x.and(straight))
                    .lanewise(VectorOperators.XOR, load(out, i))
                    .intoArray(out, i);
        }
    }

    @Override
    public void copyBit(long[] source, int from, int sourceBit, long[] target, int to, int targetBit, int count) {
        int bound = LONGS.loopBound(count);
        for (int i = 0; i < bound; i += WIDTH) {
            LongVector bit = load(source, from + i)
                    .lanewise(VectorOperators.LSHR, sourceBit)
                    .and(1L);
            bit.lanewise(VectorOperators.LSHL, targetBit)
                    .or(load(target, to + i))
                    .intoArray(target, to + i);
        }
        remainder.copyBit(source, from + bound, sourceBit, target, to + bound, targetBit, count - bound);
    }
}
