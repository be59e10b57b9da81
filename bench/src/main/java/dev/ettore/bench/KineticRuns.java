package dev.ettore.bench;

import dev.ettore.Ettore;
import dev.ettore.cli.bench.Workloads;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Run;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.Execution;
import dev.ettore.method.kinetic.KineticSolver;
import dev.ettore.method.kinetic.equations.Closure;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** What the method kinetic costs, in one warm JVM. The arguments name the parts to run: {@code sea}, {@code long}, {@code trap}, {@code born}. */
public final class KineticRuns {
    private KineticRuns() {}

    public static void main(String[] args) {
        Set<String> parts = args.length == 0 ? Set.of("sea", "long", "trap", "born") : Set.of(args);
        if (parts.contains("born")) secondBorn();
        if (parts.contains("trap")) seconds(Workloads.load("kinetic/trap"), 6);
        if (!parts.contains("sea") && !parts.contains("long")) return;
        ProblemFile sea = Workloads.load("kinetic/sea");
        double first = seconds(sea, 20);
        if (parts.contains("long"))
            System.out.printf(Locale.ROOT, "time 200 over time 20: %.1f%n", seconds(sea, 200) / first);
    }

    private static double seconds(ProblemFile file, double end) {
        Settings settings = file.settings()
                .withTimes(file.settings().times().stream()
                        .map(time -> time * end / file.settings().times().getLast())
                        .toList())
                .withMaxSeconds(3600);
        long start = System.nanoTime();
        List<Estimate> found = Ettore.prepare(file.problem()).run(settings).estimates();
        double seconds = (System.nanoTime() - start) * 1e-9;
        System.out.printf(
                Locale.ROOT,
                "%s to time %.0f: %.1f s, %d of %d converged, largest error %.2g. %s%n",
                file.name(),
                end,
                seconds,
                found.stream().filter(Estimate::converged).count(),
                found.size(),
                found.stream().mapToDouble(Estimate::error).max().orElseThrow(),
                found.getLast().reason());
        return seconds;
    }

    /** The damped closure at second order alone, as other Kadanoff–Baym solvers run it, on one thread. */
    private static void secondBorn() {
        ProblemFile file = Workloads.load("kinetic/chain-12");
        KineticSolver alone = new KineticSolver(true, List.of(Closure.DAMPED_2));
        for (int round = 0; round < 8; round++) {
            Engine engine = new Engine(file.problem(), Backend.tuned(), _ -> alone);
            Settings settings = file.settings().withThreads(1);
            long start = System.nanoTime();
            Run run = engine.start(settings, Execution.silent(new Ledger(), Deadline.never()));
            run.result();
            double seconds = (System.nanoTime() - start) * 1e-9;
            double[] values = Objects.requireNonNull(run.closures().get(Closure.DAMPED_2.key()));
            System.out.printf(
                    Locale.ROOT,
                    "second Born on a chain of 12: %.3f s, and at the last time %.7f%n",
                    seconds,
                    values[values.length - 1]);
        }
    }
}
