package dev.ettore.spark;

import dev.ettore.Ettore;
import dev.ettore.cli.output.Json;
import dev.ettore.cli.output.Report;
import dev.ettore.cli.output.ReportJson;
import dev.ettore.engine.Engine;
import dev.ettore.files.ProblemFile;
import dev.ettore.method.Execution;
import dev.ettore.method.sampling.Chunk;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.PoolWorkforce;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.result.Outcome;
import dev.ettore.result.Result;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** The executors' side of a run. Each executor reads the problem and builds its tables once. */
record RemoteJob(Broadcast<RemoteJob.Job> job, int threads) implements Serializable {
    /** All that an executor needs to read the problem. */
    record Job(String name, Map<String, byte[]> contents, Map<String, String> overrides) implements Serializable {
        Job(ProblemFile file) {
            this(file.name(), new HashMap<>(file.contents()), new HashMap<>(file.overrides()));
        }
    }

    private record Loaded(long broadcast, ProblemFile file, Engine engine) {}

    private static @Nullable Loaded latest;

    private static synchronized Loaded load(Broadcast<Job> job) {
        if (latest == null || latest.broadcast != job.id()) {
            Job sent = job.value();
            ProblemFile file = ProblemFile.read(sent.name, sent.contents, sent.overrides, () -> false);
            latest = new Loaded(job.id(), file, new Engine(file.problem()));
            System.getLogger("ettore")
                    .log(System.Logger.Level.INFO, "ettore kernels on this executor: " + Ettore.paths());
        }
        return latest;
    }

    /** The chunks of one slice all belong to one member. */
    double[] sample(List<Chunk> chunks) {
        Loaded loaded = load(job);
        Settings settings = loaded.file.settings();
        Estimator estimator;
        synchronized (loaded.engine) {
            estimator = loaded.engine.estimator(chunks.getFirst().key(), settings);
        }
        try (PoolWorkforce workforce =
                new PoolWorkforce(estimator, new Pool(threads), settings.seed(), Deadline.never())) {
            return workforce.sample(chunks);
        }
    }

    /** One member's result as JSON, or the refusal, which retrying would not cure. */
    String member(int index, double seconds) {
        Loaded loaded = load(job);
        Execution execution = Execution.silent(new Ledger(), new Deadline(seconds, () -> false));
        try {
            Result one = loaded.engine
                    .start(loaded.file.settings().withThreads(threads), execution)
                    .member(index);
            Result counted = new Result(
                    one.estimates(),
                    one.warnings(),
                    one.certified(),
                    execution.ledger().samples());
            return ReportJson.write(Report.of(loaded.file, new Outcome(counted, false, Map.of())));
        } catch (ProblemException e) {
            return Json.write(Json.object("place", e.place(), "refusal", e.reason()));
        }
    }
}
