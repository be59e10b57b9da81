package dev.ettore.cli;

import dev.ettore.cli.output.ProgressBar;
import dev.ettore.cli.output.Report;
import dev.ettore.files.FileRun;
import dev.ettore.result.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ettore merge}. */
@Command(name = "merge", description = "Put the checkpoints of a job array together.")
final class MergeCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "The checkpoint of every shard.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--max-seconds", paramLabel = "S", description = "Stop after this long.")
    private @Nullable String maxSeconds;

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private Console console = new Console();

    @Override
    public Integer call() throws IOException {
        output.check(files);
        Map<String, String> limit = maxSeconds == null ? Map.of() : Map.of("max_seconds", maxSeconds);
        FileRun run = FileRun.merging(files, limit, Interruption.watch());
        console.remarkOn(run.file());
        if (!output.wantsAny()) run.withoutDetails();
        Outcome outcome;
        try (ProgressBar bar = console.progressBar(run.file())) {
            outcome = run.watchedBy(bar).compute();
        }
        return output.deliver(Report.of(run.file(), outcome), console);
    }
}
