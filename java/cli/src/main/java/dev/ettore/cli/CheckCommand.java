package dev.ettore.cli;

import dev.ettore.cli.input.ProblemFile;
import dev.ettore.cli.output.Columns;
import dev.ettore.cli.output.ProgressBar;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Execution;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Progress;
import dev.ettore.result.Result;
import dev.ettore.series.Ledger;
import dev.ettore.series.Shard;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ettore check}: the first seconds of a real run, and what they foretell. */
@Command(
        name = "check",
        description = "Validate a problem, and forecast whether and how soon it will reach its target.",
        sortOptions = false)
final class CheckCommand implements Callable<Integer> {
    private static final double TRIAL_SECONDS = 5;

    @Mixin
    private ProblemOptions problem = new ProblemOptions();

    @Mixin
    private Console console = new Console();

    @Override
    public Integer call() {
        ProblemFile file = problem.load(console);
        Settings settings = file.settings();
        List<Progress> reports = new ArrayList<>();
        Engine engine = new Engine(file.problem());
        // Sampling starts the clock of the trial, so that long set-up is seen through and counted.
        long start = System.nanoTime();
        file.located(() -> {
            engine.check(settings);
            return Engine.isSampled(settings) ? engine.estimator(0, settings) : engine;
        });
        Deadline trial = new Deadline(TRIAL_SECONDS, () -> false);
        Result result = file.located(
                () -> engine.run(settings, new Execution(new Ledger(), Shard.WHOLE, trial, reports::add, null)));
        double seconds = (System.nanoTime() - start) * 1e-9;
        result.warnings().forEach(console::warn);
        console.print(Columns.printable(file.job().sources().main()) + " is valid: "
                + file.problem().model().modes() + " modes, "
                + result.estimates().size() + " results.\n");
        String target = "Forecast: the target of " + Columns.number(settings.error(), 3);
        if (result.converged()) return forecast(target + " is reached in about " + ProgressBar.duration(seconds), 0);
        Optional<String> failure = result.estimates().stream()
                .map(Estimate::reason)
                .filter(reason -> !reason.isEmpty() && !reason.equals(trial.reason()))
                .findFirst();
        if (failure.isPresent()) return forecast(target + " will be missed: " + failure.get(), Main.NOT_CONVERGED);
        if (reports.isEmpty() || !Double.isFinite(reports.getLast().secondsLeft()))
            return forecast(
                    target + " takes more than " + ProgressBar.duration(seconds)
                            + "; this method cannot say how much more",
                    0);
        double total = seconds + reports.getLast().secondsLeft();
        String time = (Double.isFinite(reports.getLast().error())
                        ? " needs about "
                        : " may be out of reach, since the terms are not yet seen to fall; finding out needs about ")
                + ProgressBar.duration(total);
        return total <= settings.maxSeconds()
                ? forecast(target + time, 0)
                : forecast(
                        target + time
                                + ", which is past max_seconds; raise that, ask for a larger error, or shorten the time",
                        Main.NOT_CONVERGED);
    }

    private int forecast(String sentence, int status) {
        console.print(sentence + ".\n");
        return status;
    }
}
