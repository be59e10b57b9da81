package dev.ettore.numeric;

import org.hipparchus.random.SobolSequenceGenerator;

/** Sobol points under a nested scramble, done by hashing as Laine and Karras (2011) proposed. */
final class SobolPoints implements Points {
    /** After this many bits of index, the sequence starts again under a new scramble. */
    private static final int BITS = 30;

    /** Direction numbers by index bit and dimension, with their bits reversed. */
    private static final int[][] DIRECTIONS = directions();

    private final int[] state = new int[DIMENSIONS];
    private final int[] offsets = new int[DIMENSIONS];
    private final int[] multipliers = new int[DIMENSIONS];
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

    @Override
    public void seek(long newSeed, long newIndex, int newDimensions) {
        seed = newSeed;
        index = newIndex;
        dimensions = newDimensions;
        long scramble = RandomStream.derive(seed, index >>> BITS);
        int position = (int) index & ((1 << BITS) - 1);
        for (int d = 0; d < dimensions; d++) {
            long bits = RandomStream.derive(scramble, d);
            offsets[d] = (int) bits;
            multipliers[d] = (int) (bits >>> 32) | 1;
            state[d] = 0;
            for (int gray = position ^ (position >>> 1); gray != 0; gray &= gray - 1) {
                state[d] ^= DIRECTIONS[Integer.numberOfTrailingZeros(gray)][d];
            }
        }
    }

    @Override
    public void next(double[] out) {
        for (int d = 0; d < dimensions; d++) {
            // Each step lets a bit depend only on the lower ones, which after reversal are the leading digits.
            int x = state[d];
            x ^= x * 0x2C1B3C6E;
            x = (x + offsets[d]) * multipliers[d];
            x ^= x * 0x297A2D3A;
            x ^= x * 0x5851F42C;
            out[d] = (Integer.toUnsignedLong(Integer.reverse(x)) + 0.5) * 0x1p-32;
        }
        int changed = Long.numberOfTrailingZeros(++index);
        if (changed >= BITS) {
            seek(seed, index, dimensions);
            return;
        }
        int[] direction = DIRECTIONS[changed];
        for (int d = 0; d < dimensions; d++) state[d] ^= direction[d];
    }
}
