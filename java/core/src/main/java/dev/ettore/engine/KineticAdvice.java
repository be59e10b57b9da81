package dev.ettore.engine;

import dev.ettore.kinetic.KineticSolver;
import dev.ettore.method.Estimates;
import dev.ettore.method.Execution;
import dev.ettore.method.Shortfall;
import dev.ettore.method.Solver;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.result.Result;
import dev.ettore.series.SeriesSolver;
import org.jspecify.annotations.Nullable;

/** Tells a run of the series that falls short of its times that the method {@code kinetic} could take it, where that is so. */
final class KineticAdvice {
    private static final String HINT = "; the method kinetic reaches longer times, as an approximation";

    private final Problem problem;
    private final Settings settings;
    private final boolean isForSeries;
    private @Nullable Boolean applies;

    KineticAdvice(Problem problem, Settings settings, Solver solver) {
        this.problem = problem;
        this.settings = settings;
        isForSeries = solver instanceof SeriesSolver
                && !settings.certified()
                && settings.samples().isEmpty()
                && settings.order().isEmpty();
    }

    private String hint() {
        if (applies == null) applies = isForSeries && KineticSolver.mayReach(problem, settings);
        return applies ? HINT : "";
    }

    Execution addedTo(Execution execution) {
        return execution.reportingTo(
                execution.listener(),
                shortfall -> execution.advice().accept(new Shortfall(shortfall.cause(), shortfall.reach(), hint())));
    }

    Result addedTo(Result result, Deadline deadline) {
        if (result.converged() || deadline.wasCancelled() || hint().isEmpty()) return result;
        return new Result(
                result.estimates().stream()
                        .map(e -> e.converged() || e.reason().contains("realizations")
                                ? e
                                : Estimates.withReason(e, e.reason() + HINT))
                        .toList(),
                result.warnings(),
                result.certified(),
                result.samples());
    }
}
