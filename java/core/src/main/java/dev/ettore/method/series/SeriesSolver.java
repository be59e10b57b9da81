package dev.ettore.method.series;

import dev.ettore.lattice.drive.Span;
import dev.ettore.method.Execution;
import dev.ettore.method.Member;
import dev.ettore.method.Solver;
import dev.ettore.method.Task;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.PoolWorkforce;
import dev.ettore.method.sampling.Workforce;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A method that samples the terms of the series in λ. It brings an {@link Estimator}; the light cone, the symmetries, the plan and
 * the checkpoints are the same for all. Solvers that are equal share their tables.
 */
public interface SeriesSolver extends Solver {
    Estimator estimator(SeriesProblem problem, Resources resources);

    @Override
    default Estimator estimator(Task task) {
        return SeriesSystem.of(this, task).estimator();
    }

    @Override
    default boolean sumsSeries() {
        return true;
    }

    /** Whether it may leave out the sites beyond the light cone, whose error is an estimate. */
    default boolean cutsLightCone() {
        return true;
    }

    /** Draws the samples, and gives the estimates by coupling, then time, then observable. */
    default List<Estimate> sum(Task task, Scheduler scheduler) {
        Settings settings = task.settings();
        double share = settings.maxSeconds() / task.member().components / settings.realizations();
        ReachForecast forecast = task.member().index == 0
                ? new ReachForecast(share, task.execution().advice())
                : ReachForecast.idle();
        return CorrelationSummation.solve(scheduler, task.member().observables.size(), task.goal(), forecast);
    }

    /** Past this λt a series is seldom summed in time. Chosen; it only picks the methods to advise. */
    double MOST_STRENGTH_TIME = 4;

    @Override
    default double rehearse(Task task) {
        Span span = task.span();
        double strength = SeriesSystem.of(this, task).cone().region().strength(span);
        return strength * span.reach() <= MOST_STRENGTH_TIME ? 0 : Double.POSITIVE_INFINITY;
    }

    @Override
    default void solve(Task task, Consumer<List<Estimate>> results) {
        Member member = task.member();
        Execution execution = task.execution();
        SeriesSystem system = SeriesSystem.of(this, task);
        Pool pool = task.pool();
        SeriesContext context = new SeriesContext(
                system,
                execution.ledger(),
                task.settings().withDelta(task.settings().delta() / member.components),
                member.index,
                system.withParts(member.observables),
                member.model.strongestCoupling(task.settings()),
                system.cone().region().strength(task.span()),
                pool,
                task.deadline());
        try (PoolWorkforce local =
                new PoolWorkforce(system.estimator(), pool, task.settings().seed(), task.deadline())) {
            Workforce workforce = Objects.requireNonNullElse(execution.remote(), local);
            Scheduler scheduler = new Scheduler(context, workforce, execution.shard(), execution.listener());
            results.accept(sum(task, scheduler));
        }
    }
}
