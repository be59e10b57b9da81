package dev.ettore.cli;

import dev.ettore.cli.input.ProblemFile;
import dev.ettore.cli.output.Approximate;
import dev.ettore.cli.output.Report;
import dev.ettore.engine.Engine;
import dev.ettore.method.Execution;
import dev.ettore.problem.Settings;
import dev.ettore.result.Result;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/**
 * A run's result, with what stands beside its estimates.
 *
 * @param free their values with no interaction, or none
 * @param finished whether the run ended by itself
 */
record Computed(Engine engine, Result result, List<Approximate> closures, List<Double> free, boolean finished) {
    /** {@code wantsFree} is false where no output would show those values, since they take time. */
    static Computed of(TimedProblem timed, Execution execution, boolean wantsFree, Function<Engine, Result> run) {
        Settings settings = timed.file().settings();
        return timed.compute(() -> {
            Engine engine = new Engine(timed.file().problem());
            Result result = run.apply(engine);
            boolean finished = !execution.deadline().passed();
            return new Computed(
                    engine,
                    result,
                    Approximate.of(
                            engine.closures(settings, execution.ledger()),
                            result.estimates().size()),
                    wantsFree
                            ? Arrays.stream(engine.withoutInteraction(settings, execution.deadline()))
                                    .boxed()
                                    .toList()
                            : List.of(),
                    finished);
        });
    }

    static Computed of(TimedProblem timed, Execution execution, boolean wantsFree) {
        return of(timed, execution, wantsFree, engine -> engine.run(timed.file().settings(), execution));
    }

    Report report(ProblemFile file, Collection<String> warnings) {
        return Report.of(file, result, warnings).with(closures).withFree(free);
    }
}
