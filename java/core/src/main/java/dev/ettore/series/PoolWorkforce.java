package dev.ettore.series;

import dev.ettore.estimator.Estimator;
import dev.ettore.numeric.Moments;
import dev.ettore.pool.Pool;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Samples on a {@link Pool}, with one sampler for each worker. */
public final class PoolWorkforce implements Workforce, AutoCloseable {
    private static final double SLICE_COST = 2e9;

    private final Estimator estimator;
    private final Pool pool;
    private final long seed;
    private final Estimator.@Nullable Sampler[] samplers;

    public PoolWorkforce(Estimator estimator, Pool pool, long seed) {
        this.estimator = estimator;
        this.pool = pool;
        this.seed = seed;
        samplers = new Estimator.Sampler[pool.workers()];
    }

    @Override
    public double[] sample(List<Chunk> chunks) {
        double[] results = new double[Chunk.SUMS * chunks.size()];
        pool.forEach(chunks.size(), (worker, index) -> {
            Estimator.Sampler sampler = samplers[worker];
            if (sampler == null) {
                // Made on the worker's own thread, which keeps its buffers off the others' cache lines.
                sampler = estimator.open();
                samplers[worker] = sampler;
            }
            Chunk chunk = chunks.get(index);
            Cell cell = chunk.cell();
            Moments moments = new Moments();
            sampler.sample(
                    cell.observable(),
                    cell.time(),
                    cell.order(),
                    cell.stream(seed, chunk.replicate()),
                    chunk.from(),
                    chunk.count(),
                    moments);
            results[Chunk.SUMS * index] = moments.sum;
            results[Chunk.SUMS * index + 1] = moments.absolute;
            results[Chunk.SUMS * index + 2] = moments.squares;
        });
        return results;
    }

    @Override
    public double sliceCost() {
        return SLICE_COST * pool.workers();
    }

    @Override
    public void close() {
        for (Estimator.Sampler sampler : samplers) if (sampler != null) sampler.close();
    }
}
