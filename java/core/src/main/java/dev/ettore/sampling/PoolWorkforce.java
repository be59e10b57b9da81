package dev.ettore.sampling;

import dev.ettore.numeric.random.Moments;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import java.util.List;
import java.util.stream.Stream;

/** Samples on a {@link Pool}, with one sampler for each worker. */
public final class PoolWorkforce implements Workforce, AutoCloseable {
    private static final double SLICE_COST = 2e9;

    private final Pool pool;
    private final long seed;
    private final Deadline deadline;
    private final List<WorkerSampler> samplers;

    public PoolWorkforce(Estimator estimator, Pool pool, long seed, Deadline deadline) {
        this.deadline = deadline;
        this.pool = pool;
        this.seed = seed;
        samplers = Stream.generate(() -> new WorkerSampler(estimator, deadline))
                .limit(pool.workers())
                .toList();
    }

    @Override
    public double[] sample(List<Chunk> chunks) {
        double[] results = new double[Chunk.SUMS * chunks.size()];
        pool.forEach(chunks.size(), (worker, index) -> {
            deadline.check();
            Estimator.Sampler sampler = samplers.get(worker).get();
            Chunk chunk = chunks.get(index);
            TermKey key = chunk.key();
            Moments moments = new Moments();
            sampler.sample(
                    key.observable(),
                    key.time(),
                    key.order(),
                    key.stream(seed, chunk.replicate()),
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
        samplers.forEach(WorkerSampler::close);
    }
}
