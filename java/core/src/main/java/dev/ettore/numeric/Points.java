package dev.ettore.numeric;

/** Points in the open unit cube, each uniform, and fixed by a seed and its index alone. */
public interface Points {
    /** The most dimensions of a point. */
    int DIMENSIONS = 64;

    /** Makes {@link #next} go on from this index. */
    void seek(long seed, long index, int dimensions);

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
                stream.reseed(RandomStream.derive(seed, index++));
                for (int d = 0; d < dimensions; d++) out[d] = Math.max(stream.uniform(), 0x1p-54);
            }
        };
    }

    /** Points that fill the cube evenly. They depend on each other, so only whole seeds can be compared. */
    static Points sobol() {
        return new SobolPoints();
    }
}
