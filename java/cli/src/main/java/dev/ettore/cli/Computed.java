package dev.ettore.cli;

import dev.ettore.cli.output.Approximate;
import dev.ettore.cli.output.Report;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Solvers;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.Approximation;
import dev.ettore.method.Execution;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Result;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A run's result, with what stands beside its estimates.
 *
 * @param free their values with no interaction, or none
 * @param finished whether the run ended by itself
 */
record Computed(Engine engine, Result result, List<Approximate> closures, List<Double> free, boolean finished) {
    /** {@code wantsDetail} is false where no output would show the free values or the closures', since they take time. */
    static Computed of(TimedProblem timed, Execution execution, boolean wantsDetail, Function<Engine, Result> run) {
        Settings settings = timed.file().settings();
        return timed.compute(() -> {
            Engine engine = new Engine(timed.file().problem());
            Result result = run.apply(engine);
            boolean finished = !execution.deadline().passed();
            return new Computed(
                    engine,
                    result,
                    Solvers.of(settings) instanceof Approximation
                            ? closures(
                                    engine,
                                    settings,
                                    execution,
                                    result.estimates().size(),
                                    wantsDetail)
                            : List.of(),
                    wantsDetail
                            ? Arrays.stream(engine.withoutInteraction(settings, execution.deadline()))
                                    .boxed()
                                    .toList()
                            : List.of(),
                    finished);
        });
    }

    static Computed of(TimedProblem timed, Execution execution, boolean wantsDetail) {
        return of(
                timed, execution, wantsDetail, engine -> engine.run(timed.file().settings(), execution));
    }

    /** Each closure's values cost as much to put together as the result did, so a run that is late goes without them. */
    private static List<Approximate> closures(
            Engine engine, Settings settings, Execution execution, int estimates, boolean wanted) {
        List<Approximate> bare = Collections.nCopies(estimates, new Approximate(Map.of(), Optional.empty()));
        if (!wanted) return bare;
        return execution
                .deadline()
                .aside(
                        Double.POSITIVE_INFINITY,
                        Deadline.GRACE_SECONDS,
                        _ -> Approximate.of(engine.closures(settings, execution.ledger()), estimates))
                .orElse(bare);
    }

    Report report(ProblemFile file, Collection<String> warnings) {
        return Report.of(file, result, warnings).with(closures).withFree(free);
    }
}
