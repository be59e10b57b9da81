package dev.ettore.numeric;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link BitKernel} with SIMD lanes across the batch. */
final class VectorBitKernel implements BitKernel {
    private static final VectorSpecies<Long> LONGS = VectorSpeciesChoice.LONGS;
    private static final VectorSpecies<Double> DOUBLES = VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = LONGS.length();
    private static final long LOW_HALF = 0xFFFFFFFFL;

    private final BitKernel remainder = new PlainBitKernel();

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
            LongVector x = fold(fold(fold(fold(fold(load(out, i), 16), 8), 4), 2), 1).and(1L | (1L << 32));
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
    public void scaleOdd(
            int[] bits, long[][] words, double[] values, int from, int to, double factor, double threshold, Hits hits) {
        int done = from;
        if (bits.length == 2 || bits.length == 4) {
            done += LONGS.loopBound(to - from);
            if (bits.length == 2) scalePair(bits, words, values, from, done, factor, threshold, hits);
            else scaleQuad(bits, words, values, from, done, factor, threshold, hits);
        }
        remainder.scaleOdd(bits, words, values, done, to, factor, threshold, hits);
    }

    /** Shifting each bit to the top makes the parity the sign. */
    private static LongVector raised(long[] word, int at, int bit) {
        return load(word, at).lanewise(VectorOperators.LSHL, 63 - (bit & 63));
    }

    private static void scalePair(
            int[] bits, long[][] words, double[] values, int from, int to, double factor, double threshold, Hits hits) {
        int a = bits[0];
        int b = bits[1];
        long[] wordA = words[a >> 6];
        long[] wordB = words[b >> 6];
        for (int i = from; i < to; i += WIDTH) {
            LongVector parity = raised(wordA, i, a).lanewise(VectorOperators.XOR, raised(wordB, i, b));
            VectorMask<Double> odd = parity.lt(0L).cast(DOUBLES);
            DoubleVector value = DoubleVector.fromArray(DOUBLES, values, i);
            collect(value.abs().compare(VectorOperators.GT, threshold).and(odd).toLong(), i, values, hits);
            value.blend(value.mul(factor), odd).intoArray(values, i);
        }
    }

    private static void scaleQuad(
            int[] bits, long[][] words, double[] values, int from, int to, double factor, double threshold, Hits hits) {
        int a = bits[0];
        int b = bits[1];
        int c = bits[2];
        int d = bits[3];
        long[] wordA = words[a >> 6];
        long[] wordB = words[b >> 6];
        long[] wordC = words[c >> 6];
        long[] wordD = words[d >> 6];
        for (int i = from; i < to; i += WIDTH) {
            LongVector parity = raised(wordA, i, a)
                    .lanewise(VectorOperators.XOR, raised(wordB, i, b))
                    .lanewise(VectorOperators.XOR, raised(wordC, i, c))
                    .lanewise(VectorOperators.XOR, raised(wordD, i, d));
            VectorMask<Double> odd = parity.lt(0L).cast(DOUBLES);
            DoubleVector value = DoubleVector.fromArray(DOUBLES, values, i);
            collect(value.abs().compare(VectorOperators.GT, threshold).and(odd).toLong(), i, values, hits);
            value.blend(value.mul(factor), odd).intoArray(values, i);
        }
    }

    private static void collect(long lanes, int base, double[] values, Hits hits) {
        for (long left = lanes; left != 0; left &= left - 1) {
            int at = base + Long.numberOfTrailingZeros(left);
            hits.add(at, values[at]);
        }
    }
}
