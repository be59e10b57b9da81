package dev.ettore.cli;

import dev.ettore.cli.output.ProgressBar;
import dev.ettore.cli.output.Report;
import dev.ettore.engine.Run;
import dev.ettore.files.FileRun;
import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.result.Outcome;
import dev.ettore.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ettore run}. A subclass may carry the run out elsewhere. */
@Command(name = "run", description = "Compute <A(t)> with its error.", sortOptions = false)
public class RunCommand implements Callable<Integer> {
    private static final String UNUSED_INTERVAL = "--checkpoint-every has no effect without --checkpoint";

    @Mixin
    private ProblemOptions problem = new ProblemOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private Console console = new Console();

    @Option(names = "--checkpoint", paramLabel = "FILE", description = "Save the work here, and resume from it.")
    private @Nullable Path checkpointPath;

    @Option(names = "--checkpoint-every", paramLabel = "SECONDS", description = "The time between saves (default 30).")
    private @Nullable Double interval;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Draw part I, from 0, of N parts, for merge to put together.")
    private @Nullable String shardText;

    /** Whether the samples must reach the ledger, to be saved. */
    protected final boolean keepsCheckpoint() {
        return checkpointPath != null;
    }

    /** Carries out the run. */
    protected Result compute(ProblemFile file, Run run) {
        return run.result();
    }

    @Override
    public final Integer call() throws IOException {
        ProblemFile file = problem.read(console);
        FileRun run = new FileRun(file).carriedOutBy(started -> compute(file, started));
        if (interval != null && !(interval >= 0))
            throw new InputException("--checkpoint-every", "it must be 0 seconds or more");
        List<Path> inputs = new ArrayList<>(file.paths());
        if (checkpointPath != null) {
            run.savingTo(checkpointPath, Objects.requireNonNullElse(interval, FileRun.SAVE_SECONDS), console::warn);
            inputs.add(checkpointPath);
        }
        if (shardText != null) shard(run, shardText);
        output.check(inputs);
        boolean isIntervalUnused = interval != null && checkpointPath == null;
        if (isIntervalUnused) console.warn(UNUSED_INTERVAL);
        if (!output.wantsAny()) run.withoutDetails();
        Outcome outcome;
        try (ProgressBar bar = console.progressBar(file)) {
            outcome = run.watchedBy(bar).compute();
        }
        if (isIntervalUnused) outcome = outcome.withWarning(UNUSED_INTERVAL);
        if (shardText == null) {
            int status = output.deliver(Report.of(file, outcome), console);
            requireSaved(run);
            return status;
        }
        outcome.result().warnings().forEach(console::warn);
        requireSaved(run);
        console.note("shard " + shardText
                + (run.finished()
                        ? " is finished and saved"
                        : " stopped early and is saved; run it again to resume it"));
        return run.finished() ? 0 : Main.NOT_CONVERGED;
    }

    private static void requireSaved(FileRun run) throws IOException {
        if (run.unsaved().isPresent()) throw new IOException(run.unsaved().get());
    }

    private void shard(FileRun run, String text) {
        Matcher match = Pattern.compile("(\\d{1,7})/(\\d{1,7})").matcher(text);
        if (!match.matches()) throw new InputException("--shard", "write I/N, with I from 0 to N - 1");
        run.asShard(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
        if (output.wantsAny())
            console.note("a shard has no result of its own, so it prints and draws nothing; merge does");
    }
}
