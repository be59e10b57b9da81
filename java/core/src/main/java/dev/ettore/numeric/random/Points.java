package dev.ettore.numeric.random;

import dev.ettore.numeric.kernel.Lanes;

/** Points in the open unit cube, each uniform, and fixed by a seed and its index alone. */
public interface Points {
    /** The most dimensions of a point. */
    int DIMENSIONS = 64;

    /** Makes {@link #next} go on from this index, a multiple of {@link Lanes#LANES}. */
    void seek(long seed, long index, int dimensions);

    /** Writes one point to each lane: a run of lanes for each dimension. */
    void next(double[] out);
}
