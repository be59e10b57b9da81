package dev.ettore.bench;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.numeric.random.Points;
import dev.ettore.numeric.random.RandomStream;

/** Plain Monte Carlo points, for the baseline that Sobol's are measured against. */
final class IndependentPoints implements Points {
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
}
