package dev.ettore.numeric.random;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.numeric.kernel.Lanes;

/** Points in the open unit cube, each uniform, and fixed by a seed and its index alone. */
public interface Points {
    /** The most dimensions of a point. */
    int DIMENSIONS = 64;

    /** Makes {@link #next} go on from this index, a multiple of {@link Lanes#LANES}. */
    void seek(long seed, long index, int dimensions);

    /** Writes one point to each lane: a run of lanes for each dimension. */
    void next(double[] out);

    /** Independent points. */
    static Points random() {
        return new Points() {
            private final RandomStream stream = new RandomStream(0);
            private long seed;
            private long index;
            private int dimensions;

            @Override
            public void seek(long newSeed, long newIndex, int newDimensions) {
                seed = newSeed;
                index = newIndex;
                dimensions = newDimensions;
            }

            @Override
            public void next(double[] out) {
                for (int lane = 0; lane < LANES; lane++) {
                    stream.reseed(RandomStream.derive(seed, index++));
                    for (int d = 0; d < dimensions; d++) out[d * LANES + lane] = Math.max(stream.uniform(), 0x1p-54);
                }
            }
        };
    }

    /** Points that fill the cube evenly. They depend on each other, so only whole seeds can be compared. */
    static Points sobol() {
        return new SobolPoints();
    }
}
