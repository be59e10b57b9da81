package dev.ettore.numeric.random;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import java.util.Arrays;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * Sobol points under a nested scramble, done by hashing as Laine and Karras (2011) proposed. Every array has an
 * element for each dimension and lane, so that the JIT vectorises the loops over them. The points depend on each other, so only whole seeds can be compared.
 */
public final class SobolPoints implements Points {
    /** After this many bits of index, the sequence starts again under a new scramble. */
    private static final int BITS = 30;

    /** Direction numbers by index bit and dimension, with their bits reversed. */
    private static final int[][] DIRECTIONS = directions();

    /** What changes in every lane, by the lowest set bit of the index that it moves on to. */
    private static final int[][] STEPS = steps();

    private final int[] state = new int[DIMENSIONS * LANES];
    private final int[] offsets = new int[state.length];
    private final int[] multipliers = new int[state.length];
    private final int[] scrambled = new int[state.length];
    private long seed;
    private long index;
    private int dimensions;

    private static int[][] directions() {
        SobolSequenceGenerator generator = new SobolSequenceGenerator(DIMENSIONS);
        int[][] directions = new int[BITS][DIMENSIONS];
        for (int bit = 0; bit < BITS; bit++) {
            // The Gray code of this index is the single bit, so the point is that bit's direction.
            double[] point = generator.skipTo((int) ((2L << bit) - 1));
            for (int d = 0; d < DIMENSIONS; d++) directions[bit][d] = Integer.reverse((int) (long) (point[d] * 0x1p32));
        }
        return directions;
    }

    private static int[][] steps() {
        int[][] steps = new int[BITS][DIMENSIONS * LANES];
        for (int bit = Integer.numberOfTrailingZeros(LANES); bit < BITS; bit++) {
            for (int d = 0; d < DIMENSIONS; d++)
                Arrays.fill(steps[bit], d * LANES, (d + 1) * LANES, unscrambled((2 << bit) - LANES, d));
        }
        return steps;
    }

    /** Linear in the bits of the position. */
    private static int unscrambled(int position, int dimension) {
        int x = 0;
        for (int gray = position ^ (position >>> 1); gray != 0; gray &= gray - 1)
            x ^= DIRECTIONS[Integer.numberOfTrailingZeros(gray)][dimension];
        return x;
    }

    @Override
    public void seek(long newSeed, long newIndex, int newDimensions) {
        seed = newSeed;
        index = newIndex;
        dimensions = newDimensions;
        long scramble = RandomStream.derive(seed, index >>> BITS);
        for (int d = 0; d < dimensions; d++) {
            long bits = RandomStream.derive(scramble, d);
            int first = unscrambled((int) index & ((1 << BITS) - 1), d);
            for (int lane = 0; lane < LANES; lane++) {
                offsets[d * LANES + lane] = (int) bits;
                multipliers[d * LANES + lane] = (int) (bits >>> 32) | 1;
                state[d * LANES + lane] = first ^ unscrambled(lane, d);
            }
        }
    }

    @Override
    public void next(double[] out) {
        int length = dimensions * LANES;
        for (int i = 0; i < length; i++) {
            // Each step lets a bit depend only on the lower ones, which after reversal are the leading digits.
            int x = state[i];
            x ^= x * 0x2C1B3C6E;
            x = (x + offsets[i]) * multipliers[i];
            x ^= x * 0x297A2D3A;
            x ^= x * 0x5851F42C;
            scrambled[i] = Integer.reverse(x) ^ Integer.MIN_VALUE;
        }
        for (int i = 0; i < length; i++) out[i] = (scrambled[i] + (0x1p31 + 0.5)) * 0x1p-32;
        index += LANES;
        int changed = Long.numberOfTrailingZeros(index);
        if (changed >= BITS) {
            seek(seed, index, dimensions);
            return;
        }
        int[] step = STEPS[changed];
        for (int i = 0; i < length; i++) state[i] ^= step[i];
    }
}
