package dev.ettore.cli.bench;

import dev.ettore.Ettore;
import dev.ettore.files.ProblemFile;
import dev.ettore.result.Result;
import java.util.List;

/** One whole run of a workload in this JVM, from the parsed problem to the result. */
public record TimeToError(String workload, double target, double seconds, long samples, boolean converged) {
    private static final double MAX_SECONDS = 12;

    public static List<TimeToError> measureAll() {
        // The first runs also pay for compilation.
        for (int i = 0; i < 2; i++) measure("square-8", 1e-4);
        return List.of(
                measure("square-8", 1e-4),
                measure("square-8-curve", 1e-4),
                measure("square-8-long", 1e-3),
                measure("square-32", 1e-4),
                measure("square-1000", 1e-4),
                measure("cube-6", 1e-4),
                measure("chain-60", 1e-3),
                measure("anderson-200", 1e-3),
                measure("everyday/kitaev-60", 4e-4),
                measure("everyday/neel-frustrated", 2e-4),
                measure("everyday/ring-quench", 5e-4),
                measure("everyday/sea-double", 2e-4),
                measure("everyday/sea-momentum", 2e-3),
                measure("everyday/trap-release", 1e-3));
    }

    private static TimeToError measure(String workload, double target) {
        ProblemFile file = Workloads.load(workload);
        long start = System.nanoTime();
        Result result = Ettore.prepare(file.problem())
                .run(file.settings().withError(target).withMaxSeconds(MAX_SECONDS));
        return new TimeToError(
                workload, target, (System.nanoTime() - start) * 1e-9, result.samples(), result.converged());
    }
}
