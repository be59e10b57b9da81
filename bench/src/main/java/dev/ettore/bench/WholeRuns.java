package dev.ettore.bench;

import dev.ettore.cli.bench.Workloads;
import dev.ettore.cli.output.Columns;
import dev.ettore.engine.Engine;
import dev.ettore.files.ProblemFile;
import dev.ettore.numeric.Backend;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import java.util.List;

/** Ratios of whole runs, measured side by side in one warm JVM. */
public final class WholeRuns {
    private static final int PAIRS = 3;
    private static final double BASELINE_SECONDS = 20;

    private WholeRuns() {}

    public static void main(String[] args) {
        Timed.warmUp();
        ProblemFile square = Workloads.load("square-8");
        ProblemFile curve = Workloads.load("square-8-curve");
        ProblemFile small = Workloads.load("square-32");
        ProblemFile large = Workloads.load("square-1000");
        ProblemFile anderson = Workloads.load("anderson-200");
        LatticeModel chain = (LatticeModel) anderson.problem().model();
        Problem weaker = new Problem(
                chain.withInteraction(chain.interaction() / 10),
                anderson.problem().state(),
                anderson.problem().observables());
        compare(
                "square-8-curve over its last time",
                curve.problem(),
                curve.settings(),
                square.problem(),
                square.settings());
        compare("square-1000 over square-32", large.problem(), large.settings(), small.problem(), small.settings());
        compare(
                "anderson-200, 10 t at a tenth of the coupling, over t",
                weaker,
                anderson.settings().withTimes(List.of(200.0)),
                anderson.problem(),
                anderson.settings());
        overBaseline("square-8", 5);
        overBaseline("chain-60", 1);
    }

    static void compare(String title, Problem problem, Settings settings, Problem other, Settings otherSettings) {
        double[] seconds = new double[2];
        for (int seed = 0; seed < PAIRS; seed++) {
            seconds[0] += Timed.of(problem, settings.withSeed(seed)).seconds() / PAIRS;
            seconds[1] += Timed.of(other, otherSettings.withSeed(seed)).seconds() / PAIRS;
        }
        print(title, seconds[0], seconds[1]);
    }

    /** A baseline that is stopped early is scaled to the default's statistical error; its samples are independent, so time goes as 1/error². */
    private static void overBaseline(String workload, int seeds) {
        ProblemFile file = Workloads.load(workload);
        Timed tuned = Timed.median(file.problem(), file.settings(), seeds);
        Timed plain = Timed.of(
                new Engine(file.problem(), Backend.plain(), _ -> Baseline.SOLVER),
                file.settings().withMaxSeconds(BASELINE_SECONDS));
        double scale = plain.result().converged()
                ? 1
                : Math.pow(plain.last().statistical() / tuned.last().statistical(), 2);
        print(
                workload + ", plain scalar estimator" + (scale == 1 ? "" : " (scaled)") + " over the default",
                plain.seconds() * scale,
                tuned.seconds());
    }

    private static void print(String title, double above, double below) {
        System.out.println(title + ": " + Columns.number(above, 3) + " s / " + Columns.number(below, 3) + " s = "
                + Columns.number(above / below, 3));
    }
}
