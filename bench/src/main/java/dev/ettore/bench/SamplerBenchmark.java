package dev.ettore.bench;

import dev.ettore.cli.bench.Workloads;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Solvers;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Moments;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import java.util.Locale;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One whole sample of chain-60, from the random numbers to the value. Add {@code -prof gc} for the bytes allocated. */
@State(Scope.Thread)
public class SamplerBenchmark extends Measured {
    private static final int SAMPLES = 4096;

    @Param({"summed", "monomial"})
    String method;

    @Param({"2", "4", "6"})
    int order;

    @Param({"plain", "tuned"})
    String path;

    private final Moments moments = new Moments();
    private Estimator.Sampler sampler;
    private long from;

    @Setup
    public void prepare() {
        ProblemFile file = Workloads.load("chain-60");
        // Fixed samples choose the paper's own walk.
        Settings settings = file.settings()
                .withMethod(Method.valueOf(method.toUpperCase(Locale.ROOT)))
                .withSamples(SAMPLES);
        sampler = new Engine(file.problem(), backend(path), Solvers::of)
                .estimator(0, settings)
                .open(Deadline.never());
    }

    @Benchmark
    @OperationsPerInvocation(SAMPLES)
    public double sample() {
        from += SAMPLES;
        sampler.sample(0, 1.4, order, 1, from, SAMPLES, moments);
        return moments.sum;
    }
}
