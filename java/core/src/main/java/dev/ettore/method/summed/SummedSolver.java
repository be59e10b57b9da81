package dev.ettore.method.summed;

import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.free.TableField;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Task;
import dev.ettore.method.TwoTime;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.series.SeriesProblem;
import dev.ettore.method.series.SeriesSolver;
import dev.ettore.method.summed.diagram.DiagramPath;
import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.PfaffianPath;
import dev.ettore.method.summed.diagram.WickProblem;
import dev.ettore.method.summed.sublattice.SublatticePath;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.random.Points;
import dev.ettore.numeric.random.SobolPoints;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The method {@code summed}, put together from its parts.
 *
 * @param paths the ways to evaluate the diagrams; the first that takes a system is used
 * @param fields makes the contractions that the paths read
 * @param points makes one worker's points
 * @param stages when the points are moved by a newly fitted {@link VegasMap}
 *
 */
public record SummedSolver(
        List<DiagramPath> paths,
        FreeField.Source fields,
        Supplier<Points> points,
        List<VegasMap.Stage> stages,
        Dress dress)
        implements SeriesSolver {
    public static final SummedSolver STANDARD = new SummedSolver(
            List.of(new SublatticePath(), new PfaffianPath()),
            TableField::orRows,
            SobolPoints::new,
            List.of(VegasMap.Stage.values()),
            Dress.WHERE_CHEAPER);

    public SummedSolver on(DiagramPath... only) {
        return new SummedSolver(List.of(only), fields, points, stages, dress);
    }

    public SummedSolver with(FreeField.Source other) {
        return new SummedSolver(paths, other, points, stages, dress);
    }

    /** By the first path that takes the system. */
    Diagrams diagrams(WickProblem problem, FreeField.Source source, Resources resources) {
        return paths.stream()
                .flatMap(path -> path.diagrams(problem, source, resources).stream())
                .findFirst()
                .orElseThrow();
    }

    /** When a one-body observable goes by {@link dev.ettore.method.summed.diagram.DressedDiagrams}. */
    public enum Dress {
        NEVER,
        WHERE_CHEAPER,
        WHERE_POSSIBLE
    }

    public SummedSolver dressing(Dress when) {
        return new SummedSolver(paths, fields, points, stages, when);
    }

    @Override
    public Set<String> settingsUsed(Settings settings) {
        return Set.of(Keys.EXPANSION, Keys.ORDER, Keys.SAMPLES, Keys.SEED, Keys.RESUM, Keys.MAX_MEBIBYTES);
    }

    @Override
    public boolean takesWaves() {
        return true;
    }

    @Override
    public boolean usesTranslations() {
        return true;
    }

    @Override
    public double rehearse(Task task) {
        requireOneSide(task);
        return SeriesSolver.super.rehearse(task);
    }

    @Override
    public void solve(Task task, Consumer<List<Estimate>> results) {
        requireOneSide(task);
        SeriesSolver.super.solve(task, results);
    }

    private static void requireOneSide(Task task) {
        for (MajoranaObservable observable : task.member().observables) {
            TwoTime twoTime = observable.twoTime();
            if (twoTime != null
                    && task.settings().times().stream()
                            .anyMatch(time ->
                                    twoTime.times().left(time) * twoTime.times().right(time) < 0))
                throw new ProblemException(
                        Keys.TIMES,
                        "the method summed needs the two times of a function on the same side of 0"
                                + Reasons.OTHER_METHOD);
        }
    }

    @Override
    public Estimator estimator(SeriesProblem problem, Resources resources) {
        if (!(problem.state() instanceof Covariance state)) {
            throw new ProblemException(
                    Keys.METHOD, "summed needs a Gaussian state or a mixture of them" + Reasons.OTHER_METHOD);
        }
        return new SummedEstimator(this, problem, state, resources);
    }
}
