package dev.ettore.cli;

import dev.ettore.cli.output.ProgressBar;
import dev.ettore.cli.output.Report;
import dev.ettore.files.FileRun;
import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.result.Outcome;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ettore compare}: the method kinetic, checked by the series at the times that this reaches. */
@Command(
        name = "compare",
        description = "Run the method kinetic, with the series beside it where that holds.",
        sortOptions = false)
final class CompareCommand implements Callable<Integer> {
    @Mixin
    private ProblemOptions problem = new ProblemOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private Console console = new Console();

    @Option(names = "--series-seconds", paramLabel = "S", description = "The most time for the series (default 30).")
    private double seriesSeconds = 30;

    @Override
    public Integer call() throws IOException {
        if (!(seriesSeconds > 0)) throw new InputException("--series-seconds", "it must be above 0");
        problem.insist("method", "kinetic", "compare runs the methods kinetic and summed, and takes no other");
        ProblemFile file = problem.read(console);
        output.check(file.paths());
        Outcome outcome;
        try (ProgressBar bar = console.progressBar(file)) {
            outcome = new FileRun(file).watchedBy(bar).compare(seriesSeconds);
        }
        return output.deliver(Report.of(file, outcome), console);
    }
}
