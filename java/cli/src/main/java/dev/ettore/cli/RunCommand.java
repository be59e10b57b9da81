package dev.ettore.cli;

import dev.ettore.cli.output.ProgressBar;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Solvers;
import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.run.AtomicFile;
import dev.ettore.files.run.CheckpointFile;
import dev.ettore.method.Approximation;
import dev.ettore.method.Execution;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.Shard;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Progress;
import dev.ettore.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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

    private static final double DEFAULT_INTERVAL = 30;

    private double savedAt;
    private final Set<String> warnings = new LinkedHashSet<>();

    /** Whether the samples must reach the ledger, to be saved. */
    protected final boolean keepsCheckpoint() {
        return checkpointPath != null;
    }

    /** Carries out the run. */
    protected Result compute(ProblemFile file, Engine engine, Execution execution) {
        return engine.run(file.settings(), execution);
    }

    @Override
    public final Integer call() throws IOException {
        TimedProblem timed = problem.load(console);
        ProblemFile file = timed.file();
        Settings settings = file.settings();
        Shard shard = shard(settings);
        List<Path> inputs = new ArrayList<>(ProblemOptions.inputs(file));
        if (checkpointPath != null) {
            if (!Solvers.isSampled(settings) && !(Solvers.of(settings) instanceof Approximation))
                throw new InputException(
                        "--checkpoint", "only the methods summed, monomial and kinetic have work to save");
            AtomicFile.requireWritable(checkpointPath, inputs);
            inputs.add(checkpointPath);
        }
        output.check(inputs);
        if (interval != null && checkpointPath == null) warn("--checkpoint-every has no effect without --checkpoint");
        Deadline deadline = timed.deadline();
        Computed computed;
        Optional<String> unsaved;
        try (CheckpointFile checkpoint =
                        checkpointPath == null ? null : new CheckpointFile(checkpointPath, file, shard);
                ProgressBar bar =
                        new ProgressBar(console.err(), Boolean.getBoolean("ettore.terminal"), settings.maxSeconds())) {
            Execution execution = new Execution(
                    checkpoint == null ? new Ledger() : checkpoint.ledger(),
                    Objects.requireNonNullElse(shard, Shard.WHOLE),
                    deadline,
                    bar.andThen(progress -> saveIfDue(checkpoint, progress, timed.backstop())),
                    bar::advise,
                    null);
            computed = Computed.of(
                    timed, execution, shard == null && output.wantsAny(), engine -> compute(file, engine, execution));

            unsaved = checkpoint == null ? Optional.empty() : checkpoint.save(computed.finished());
        }
        unsaved.ifPresent(warnings::add);
        if (shard != null) computed.result().warnings().forEach(console::warn);
        int status = shard == null
                ? output.deliver(computed.report(file, warnings), console)
                : computed.finished() ? 0 : Main.NOT_CONVERGED;
        if (unsaved.isPresent()) throw new IOException(unsaved.get());
        if (shard != null)
            console.note("shard " + shardText
                    + (computed.finished()
                            ? " is finished and saved"
                            : " stopped early and is saved; run it again to resume it"));
        return status;
    }

    private void saveIfDue(@Nullable CheckpointFile checkpoint, Progress progress, Backstop backstop) {
        if (checkpoint == null || progress.seconds() < savedAt + Objects.requireNonNullElse(interval, DEFAULT_INTERVAL))
            return;
        long start = System.nanoTime();
        backstop.excusing(() -> checkpoint.save(false).ifPresent(this::warn));
        // A save of many gigabytes must leave time to work.
        savedAt = progress.seconds() + (System.nanoTime() - start) * 1e-9;
    }

    private void warn(String text) {
        warnings.add(text);
        console.warn(text);
    }

    private @Nullable Shard shard(Settings settings) {
        if (interval != null && !(interval >= 0))
            throw new InputException("--checkpoint-every", "it must be 0 seconds or more");
        if (shardText == null) return null;
        Matcher match = Pattern.compile("(\\d{1,7})/(\\d{1,7})").matcher(shardText);
        if (!match.matches() || Integer.parseInt(match.group(1)) >= Integer.parseInt(match.group(2)))
            throw new InputException("--shard", "write I/N, with I from 0 to N - 1");
        if (!Solvers.isSampled(settings))
            throw new InputException("--shard", "only the methods summed and monomial have samples to share out");
        if (checkpointPath == null)
            throw new InputException("--shard", "it needs --checkpoint FILE to leave its samples in");
        if (settings.order().isEmpty() || settings.samples().isEmpty())
            throw new InputException("--shard", "shards cannot confer, so order and samples must both be set");
        if (output.wantsAny())
            console.note("a shard has no result of its own, so it prints and draws nothing; merge does");
        return new Shard(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
    }
}
