package dev.ettore.files.run;

import dev.ettore.files.InputException;
import dev.ettore.files.tables.Job;
import dev.ettore.files.text.Sources;
import dev.ettore.files.text.Text;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.Shard;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A run's hold on its checkpoint: it locks the file, resumes from it, and saves to it. */
public final class CheckpointFile implements AutoCloseable {
    private final Path path;
    private final FileChannel lock;
    private final String fingerprint;
    private final Shard shard;
    private final Job job;
    private final Ledger ledger;

    /** The shard is null for a whole run. */
    public CheckpointFile(Path path, Job job, String fingerprint, @Nullable Shard shard) throws IOException {
        this.path = path;
        this.shard = Objects.requireNonNullElse(shard, Shard.WHOLE);
        this.fingerprint = fingerprint;
        this.job = shard != null ? job : new Job(Sources.inMemory("", Map.of()), Map.of());
        // The checkpoint itself is replaced at each save, so the lock is on a file beside it. The system frees it after
        // a kill.
        Path real = Files.exists(path) ? path.toRealPath() : path;
        lock = FileChannel.open(
                real.resolveSibling("." + real.getFileName() + ".lock"),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE);
        try {
            if (!locked()) throw Checkpoint.refusal(path, "another run is writing this checkpoint");
            ledger = Files.exists(path) ? resumed() : new Ledger();
        } catch (IOException | InputException e) {
            lock.close();
            throw e;
        }
    }

    private boolean locked() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private Ledger resumed() {
        Checkpoint saved = Checkpoint.read(path);
        if (!saved.shard().equals(shard))
            throw Checkpoint.refusal(
                    path,
                    "the checkpoint belongs to shard " + saved.shard().index() + "/"
                            + saved.shard().count());
        if (!saved.fingerprint().equals(fingerprint))
            throw Checkpoint.refusal(path, "the checkpoint belongs to another problem, seed or method");
        return saved.ledger();
    }

    public Ledger ledger() {
        return ledger;
    }

    /** Returns what went wrong, if anything did. The earlier checkpoint is then still whole. */
    public Optional<String> save(boolean finished) {
        try {
            AtomicFile.write(path, ".tmp", new Checkpoint(fingerprint, shard, finished, job, ledger)::write);
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(
                    path + ": the checkpoint could not be saved (" + Text.describe(e) + "); any earlier one is kept");
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
