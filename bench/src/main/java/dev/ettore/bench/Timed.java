package dev.ettore.bench;

import dev.ettore.cli.bench.Workloads;
import dev.ettore.engine.Engine;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.Execution;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Monitor;
import dev.ettore.result.Result;
import java.util.Comparator;
import java.util.stream.IntStream;

/** One whole run in this JVM, from the problem to the result. */
record Timed(double seconds, Result result) {
    static Timed of(Engine engine, Settings settings) {
        long start = System.nanoTime();
        Result result = engine.run(settings, Execution.local(settings, Monitor.NONE));
        return new Timed((System.nanoTime() - start) * 1e-9, result);
    }

    /** A run of the default method, which must converge. */
    static Timed of(Problem problem, Settings settings) {
        Timed timed = of(new Engine(problem), settings);
        if (!timed.result.converged()) throw new IllegalStateException("a run did not converge: " + timed.result);
        return timed;
    }

    /** The run of median length among this many seeds. */
    static Timed median(Problem problem, Settings settings, int seeds) {
        return IntStream.range(0, seeds)
                .mapToObj(seed -> of(problem, settings.withSeed(seed)))
                .sorted(Comparator.comparingDouble(Timed::seconds))
                .toList()
                .get(seeds / 2);
    }

    static void warmUp() {
        ProblemFile file = Workloads.load("square-8");
        median(file.problem(), file.settings(), 5);
    }

    Estimate last() {
        return result.estimates().getLast();
    }
}
