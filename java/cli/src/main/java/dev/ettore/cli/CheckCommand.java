package dev.ettore.cli;

import dev.ettore.cli.output.Columns;
import dev.ettore.engine.Engine;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.run.TimedProblem;
import dev.ettore.method.Execution;
import dev.ettore.method.Shortfall;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.Shard;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Progress;
import dev.ettore.result.Result;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ettore check}: the first seconds of a real run, and what they foretell. */
@Command(
        name = "check",
        description = "Validate a problem, and forecast whether and how soon it will reach its target.",
        sortOptions = false)
final class CheckCommand implements Callable<Integer> {
    /** Chosen, as what a user would wait for a forecast. */
    private static final double TRIAL_SECONDS = 5;

    @Mixin
    private ProblemOptions problem = new ProblemOptions();

    @Mixin
    private Console console = new Console();

    private @Nullable Progress latest;
    private @Nullable Shortfall shortfall;
    private volatile double trialEnd = Double.POSITIVE_INFINITY;

    @Override
    public Integer call() {
        TimedProblem timed = problem.load(console);
        ProblemFile file = timed.file();
        Settings settings = file.settings();
        Deadline real = timed.deadline();
        Deadline trial = real.orWhen(() -> real.elapsed() > trialEnd);
        Execution execution =
                new Execution(new Ledger(), Shard.WHOLE, trial, this::progress, found -> shortfall = found, null);
        Result result = timed.compute(() -> new Engine(file.problem()).run(settings, execution));
        result.warnings().forEach(console::warn);
        if (real.wasCancelled() && !result.converged())
            return forecast("No forecast: " + real.reason(), Main.NOT_CONVERGED);
        console.print(Columns.printable(file.name()) + " is valid: "
                + file.problem().model().modes() + " modes, "
                + result.estimates().size() + " results.\n");
        String target = "Forecast: the target of " + Columns.number(settings.error(), 3);
        double seconds = real.elapsed();
        if (result.converged()) return forecast(target + " is reached in about " + Shortfall.duration(seconds), 0);
        if (shortfall != null) return forecast(target + " will be missed: " + shortfall.advice(), Main.NOT_CONVERGED);
        Optional<String> failure = result.estimates().stream()
                .map(estimate -> Reasons.cause(estimate.reason()))
                .filter(reason -> !reason.isEmpty() && !(trial.wasCancelled() && reason.equals(trial.reason())))
                .findFirst();
        if (failure.isPresent()) return forecast(target + " will be missed: " + failure.get(), Main.NOT_CONVERGED);
        String limit = Shortfall.duration(settings.maxSeconds());
        if (latest == null || !Double.isFinite(latest.secondsLeft()))
            return forecast(
                    target + " takes more than " + Shortfall.duration(seconds)
                            + "; it cannot yet be said whether max_seconds, " + limit + ", is enough",
                    0);
        double total = seconds + latest.secondsLeft();
        String needs = " needs about " + Shortfall.duration(total);
        if (total <= settings.maxSeconds()) return forecast(target + needs, 0);
        return forecast(
                target + " will be missed: it" + needs + ", and max_seconds is " + limit
                        + "; raise that, ask for a larger error, or shorten the time",
                Main.NOT_CONVERGED);
    }

    /** The first report starts the clock of the trial, so that long set-up is seen through and counted. */
    private void progress(Progress now) {
        if (latest == null) trialEnd = now.seconds() + TRIAL_SECONDS;
        latest = now;
    }

    private int forecast(String sentence, int status) {
        console.print(sentence + ".\n");
        return status;
    }
}
