package dev.ettore.method.sampling;

import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.numeric.random.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Samples on a {@link Pool}, with one sampler for each worker. */
public final class PoolWorkforce implements Workforce, AutoCloseable {
    /** A worker's operations between two reports, chosen as a fraction of a second. */
    private static final double SLICE_COST = 2e9;

    private final Pool pool;
    private final Estimator estimator;
    private final long seed;
    private final Deadline deadline;
    private final List<WorkerSampler> samplers;

    public PoolWorkforce(Estimator estimator, Pool pool, long seed, Deadline deadline) {
        this.deadline = deadline;
        this.pool = pool;
        this.estimator = estimator;
        this.seed = seed;
        samplers = Stream.generate(() -> new WorkerSampler(estimator, deadline))
                .limit(pool.workers())
                .toList();
    }

    @Override
    public double[] sample(List<Chunk> chunks) {
        double[] results = new double[Chunk.SUMS * chunks.size()];
        Map<Chunk, List<Integer>> byLeader = new LinkedHashMap<>();
        for (int index = 0; index < chunks.size(); index++) {
            Chunk chunk = chunks.get(index);
            Chunk leader = new Chunk(chunk.key().leader(estimator), chunk.replicate(), chunk.from(), chunk.count());
            byLeader.computeIfAbsent(leader, _ -> new ArrayList<>(1)).add(index);
        }
        // A worker sets up its buffers anew for each observable, and its legs for each time.
        List<Map.Entry<Chunk, List<Integer>>> tasks = new ArrayList<>(byLeader.entrySet());
        Comparator<TermKey> bySetUp =
                Comparator.comparingInt(TermKey::observable).thenComparingDouble(TermKey::time);
        tasks.sort(Comparator.comparing(task -> task.getKey().key(), bySetUp));
        pool.forEach(tasks.size(), (worker, task) -> {
            deadline.check();
            Chunk shared = tasks.get(task).getKey();
            List<Integer> indices = tasks.get(task).getValue();
            indices.sort(
                    Comparator.comparingInt(index -> chunks.get(index).key().observable()));
            int[] observables = new int[indices.size()];
            Arrays.setAll(observables, m -> chunks.get(indices.get(m)).key().observable());
            Moments[] moments = new Moments[observables.length];
            Arrays.setAll(moments, _ -> new Moments());
            TermKey key = shared.key();
            long stream = key.stream(seed, shared.replicate());
            Estimator.Sampler sampler = samplers.get(worker).get();
            sampler.sample(observables, key.time(), key.order(), stream, shared.from(), shared.count(), moments);
            for (int m = 0; m < moments.length; m++) {
                int at = Chunk.SUMS * indices.get(m);
                results[at] = moments[m].sum;
                results[at + 1] = moments[m].absolute;
                results[at + 2] = moments[m].squares;
            }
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
