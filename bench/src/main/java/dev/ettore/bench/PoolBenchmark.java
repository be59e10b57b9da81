package dev.ettore.bench;

import dev.ettore.cli.bench.Workloads;
import dev.ettore.engine.Engine;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.sampling.Chunk;
import dev.ettore.method.sampling.PoolWorkforce;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One slice of order-4 samples of chain-60 through the pool, for each sample. */
@State(Scope.Benchmark)
public class PoolBenchmark extends Measured {
    private static final int CHUNKS = 128;
    private static final int SAMPLES = 4096;

    @Param({"1", "2"})
    int threads;

    private final List<Chunk> chunks = IntStream.range(0, CHUNKS)
            .mapToObj(i -> new Chunk(new TermKey(0, 0, 0, 1.4, 4), 0, (long) (i + 8) * SAMPLES, SAMPLES))
            .toList();
    private PoolWorkforce workforce;

    @Setup
    public void prepare() {
        ProblemFile file = Workloads.load("chain-60");
        workforce = new PoolWorkforce(
                new Engine(file.problem()).estimator(0, file.settings()), new Pool(threads), 1, Deadline.never());
    }

    @Benchmark
    @OperationsPerInvocation(CHUNKS * SAMPLES)
    public double[] sample() {
        return workforce.sample(chunks);
    }
}
