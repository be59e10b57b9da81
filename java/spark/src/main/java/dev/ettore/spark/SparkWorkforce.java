package dev.ettore.spark;

import dev.ettore.method.sampling.Chunk;
import dev.ettore.method.sampling.Workforce;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Deals chunks out to Spark tasks. A task returns its sums and changes nothing, and Spark keeps one result for each
 * task, so a retried or speculative task cannot count twice.
 */
record SparkWorkforce(JavaSparkContext spark, RemoteJob job, Deadline deadline) implements Workforce {
    /** Chosen as about a second of work, which dwarfs a task's overhead. */
    private static final double TASK_COST = 5e9;

    @Override
    public double[] sample(List<Chunk> chunks) {
        if (chunks.isEmpty()) return new double[0];
        RemoteJob remote = job;
        List<double[]> parts = SparkRun.onCluster(
                () -> spark.parallelize(chunks, Math.min(chunks.size(), SparkRun.tasks(spark)))
                        .glom()
                        .map(remote::sample)
                        .collect(),
                deadline);
        return parts.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    @Override
    public double sliceCost() {
        return TASK_COST * SparkRun.tasks(spark);
    }
}
