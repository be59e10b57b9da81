package dev.ettore.files;

import dev.ettore.engine.Comparison;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Run;
import dev.ettore.engine.Solvers;
import dev.ettore.files.run.AtomicFile;
import dev.ettore.files.run.CheckpointFile;
import dev.ettore.files.run.MergedShards;
import dev.ettore.files.run.TimedProblem;
import dev.ettore.files.tables.Job;
import dev.ettore.files.tables.Overrides;
import dev.ettore.method.Execution;
import dev.ettore.method.Solver;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.Shard;
import dev.ettore.problem.Settings;
import dev.ettore.result.Monitor;
import dev.ettore.result.Outcome;
import dev.ettore.result.Progress;
import dev.ettore.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of a problem file, as the command makes it. Set it up, and then call {@link #compute} or {@link #compare} once.
 *
 * <p>It works on a thread of its own, from which the monitor is called. Once cancelled or out of time it returns what it knows. If it is then in
 * a step with no partial result, or the calling thread is interrupted, it leaves that thread behind and throws {@link CancellationException}.
 * Bad input throws {@link InputException}.
 */
public final class FileRun {
    /** The time between saves, unless another is given. It is chosen. */
    public static final double SAVE_SECONDS = 30;

    private final ProblemFile file;
    private Monitor monitor = Monitor.NONE;
    private Function<Run, Result> runner = Run::result;
    private boolean detailed = true;
    private Ledger ledger = new Ledger();
    private @Nullable Shard shard;
    private @Nullable Path checkpoint;
    private double interval = SAVE_SECONDS;
    private Consumer<String> saveFailures = _ -> {};
    private final Set<String> warnings = new LinkedHashSet<>();
    private double savedAt;
    private boolean finished;
    private Optional<String> unsaved = Optional.empty();

    /** With the file's settings. */
    public FileRun(ProblemFile file) {
        this.file = file;
    }

    /**
     * The run that has the samples of all these shards. They hold their problem, so no other file is read.
     *
     * @param overrides only such as change no digit: {@code max_seconds} and {@code threads}
     */
    public static FileRun merging(List<Path> shards, Map<String, String> overrides, BooleanSupplier cancelled) {
        for (String key : overrides.keySet()) {
            if (!key.equals("max_seconds") && !key.equals("threads"))
                throw new InputException(key, "only max_seconds and threads can be changed in a merge");
        }
        if (shards.isEmpty()) throw new InputException("merge", "it needs at least one shard");
        MergedShards merged = MergedShards.read(shards);
        // A shard's own flag said how long that job might run, not this one.
        Map<String, String> flags = new HashMap<>(merged.job().overrides());
        flags.remove("max_seconds");
        flags.putAll(Overrides.of(overrides));
        FileRun run = new FileRun(ProblemFile.read(new Job(merged.job().sources(), flags), cancelled));
        if (!run.file.fingerprint(true).equals(merged.fingerprint()))
            throw new InputException(
                    shards.getFirst().toString(),
                    "the release that wrote these shards misread their problem; run them again");
        run.ledger = merged.ledger();
        return run;
    }

    /** The problem file that it runs. */
    public ProblemFile file() {
        return file;
    }

    /** For progress and cancellation. */
    public FileRun watchedBy(Monitor watcher) {
        monitor = watcher;
        return this;
    }

    /** Leaves out the free values and the closures', which take time. */
    public FileRun withoutDetails() {
        detailed = false;
        return this;
    }

    /** Resumes from this checkpoint if it exists, and saves to it. The digits are those of a run that never stopped. */
    public FileRun savingTo(Path path) {
        return savingTo(path, SAVE_SECONDS, _ -> {});
    }

    /** The same, with this time between saves. {@code failures} hears at once of a save that fails while the run goes on. */
    public FileRun savingTo(Path path, double seconds, Consumer<String> failures) {
        if (!(seconds >= 0)) throw new InputException("--checkpoint-every", "it must be 0 seconds or more");
        if (ledger.samples() > 0) throw new InputException("--checkpoint", "a merge has no work of its own to save");
        Solver solver = Solvers.of(file.settings());
        if (!solver.sumsSeries() && solver.approximation().isEmpty())
            throw new InputException("--checkpoint", "only the methods summed, monomial and kinetic have work to save");
        AtomicFile.requireWritable(path, file.paths());
        checkpoint = path;
        interval = seconds;
        saveFailures = failures;
        return this;
    }

    /** Draws only part {@code index}, from 0, of {@code count} parts, and leaves it in the checkpoint for {@link #merging}. Its estimates mean nothing. */
    public FileRun asShard(int index, int count) {
        Settings settings = file.settings();
        if (index < 0 || index >= count) throw new InputException("--shard", "write I/N, with I from 0 to N - 1");
        if (!Solvers.of(settings).sumsSeries())
            throw new InputException("--shard", "only the methods summed and monomial have samples to share out");
        if (checkpoint == null)
            throw new InputException("--shard", "it needs --checkpoint FILE to leave its samples in");
        if (settings.order().isEmpty() || settings.samples().isEmpty())
            throw new InputException("--shard", "shards cannot confer, so order and samples must both be set");
        shard = new Shard(index, count);
        return withoutDetails();
    }

    /** Hands the work to a cluster. It takes an internal type, so it is for Ettore's own Spark runner alone, and may change. */
    @SuppressWarnings("exports")
    public FileRun carriedOutBy(Function<Run, Result> cluster) {
        runner = cluster;
        return this;
    }

    /**
     * Runs it. A save that fails is a warning of the result.
     *
     * @throws IOException if the checkpoint cannot be locked
     */
    public Outcome compute() throws IOException {
        TimedProblem timed = TimedProblem.of(file, monitor::cancelled);
        if (checkpoint == null) return compute(timed, execution(timed));
        try (CheckpointFile saved =
                new CheckpointFile(checkpoint, file.job(), file.fingerprint(shard != null), shard)) {
            ledger = saved.ledger();
            Execution execution = execution(timed);
            Consumer<Progress> saving = execution.listener().andThen(now -> saveIfDue(saved, now, timed));
            Outcome outcome = compute(timed, execution.reportingTo(saving, execution.advice()));
            unsaved = saved.save(finished);
            unsaved.ifPresent(warnings::add);
            for (String warning : warnings) outcome = outcome.withWarning(warning);
            return outcome;
        }
    }

    private Execution execution(TimedProblem timed) {
        return Execution.watched(ledger, Objects.requireNonNullElse(shard, Shard.WHOLE), timed.deadline(), monitor);
    }

    private Outcome compute(TimedProblem timed, Execution execution) {
        return timed.compute(() -> {
            Run run = new Engine(file.problem()).start(file.settings(), execution);
            Result result = runner.apply(run);
            finished = !execution.deadline().passed();
            return detailed ? run.detailed(result) : new Outcome(result, run.isApproximate(), Map.of());
        });
    }

    private void saveIfDue(CheckpointFile saved, Progress now, TimedProblem timed) {
        if (now.seconds() < savedAt + interval) return;
        timed.backstop().excusing(() -> saved.save(false).ifPresent(saveFailures.andThen(warnings::add)));
        // Counted from its end, since a save of many gigabytes must leave time to work.
        savedAt = timed.deadline().elapsed();
    }

    /** After {@link #compute}: whether it ended by itself, and not by a stop. */
    public boolean finished() {
        return finished;
    }

    /** After {@link #compute}: why its last save failed, if it did. */
    public Optional<String> unsaved() {
        return unsaved;
    }

    /** As {@link dev.ettore.Simulation#compare}. A comparison is not saved. */
    public Outcome compare(double seriesSeconds) {
        if (checkpoint != null) throw new InputException("--checkpoint", "a comparison cannot be saved");
        TimedProblem timed = TimedProblem.of(file, monitor::cancelled);
        Comparison comparison = timed.compute(
                () -> new Comparison(new Engine(file.problem()), file.writtenSettings(), execution(timed)));
        try {
            return timed.compute(() -> comparison.withSeries(seriesSeconds));
        } catch (CancellationException leftBehind) {
            // The kinetic results stand, and so do the times that the series finished.
            return comparison.outcome();
        }
    }
}
