package dev.ettore.spark;

import dev.ettore.cli.Main;
import dev.ettore.cli.RunCommand;
import dev.ettore.cli.output.ReportJson;
import dev.ettore.engine.Run;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.result.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import picocli.CommandLine.Command;

/** {@code ettore run} for {@code spark-submit}. Disorder realizations are the tasks if there are any, and else sample batches. */
@Command(
        name = "spark-submit ettore-spark.jar",
        mixinStandardHelpOptions = true,
        description = "Compute <A(t)> with its error, on Spark.")
public final class SparkRun extends RunCommand {
    /** Chosen, so that a slow task does not leave the other cores idle for long. */
    private static final int TASKS_PER_CORE = 3;

    /** Spark has a shutdown hook of its own, which may fail a job a moment before ours has seen the signal. Chosen. */
    private static final Duration SIGNAL_LAG = Duration.ofMillis(200);

    SparkRun() {}

    public static void main(String[] args) {
        Main.launch(new SparkRun(), args);
    }

    @Override
    protected Result compute(ProblemFile file, Run run) {
        // Its closures' values stay where they are computed, and one solution cannot be shared out.
        if (run.isApproximate())
            throw new ProblemException(Keys.METHOD, "the method kinetic runs on one machine; use ettore run");
        Deadline deadline = run.deadline();
        run.prepare();
        JavaSparkContext spark;
        RemoteJob job;
        try {
            spark = deadline.await(
                    () -> new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "ettore")));
            job = onCluster(
                    () -> new RemoteJob(
                            spark.broadcast(new RemoteJob.Job(file)),
                            spark.getConf().getInt("spark.task.cpus", 1)),
                    deadline);
        } catch (CancellationException stopped) {
            return run.result();
        }
        try {
            // Realizations that run as whole tasks keep their samples on the executors, where no checkpoint can reach
            // them.
            if (file.settings().realizations() > 1 && !keepsCheckpoint())
                return run.conclude(byRealization(spark, job, run.size(), deadline), 0);
            return run.on(new SparkWorkforce(spark, job, deadline)).result();
        } finally {
            release(spark, deadline);
        }
    }

    /** A stopped run does not wait long for its executors, which end with the driver anyway. */
    private static void release(JavaSparkContext spark, Deadline deadline) {
        try {
            deadline.withGrace().await(() -> {
                spark.close();
                return spark;
            });
        } catch (CancellationException stopped) {
            // The results matter more.
        }
    }

    /** Waits no longer than the deadline, and takes a failure that comes with a signal for the stop that it is. */
    static <T> T onCluster(Supplier<T> work, Deadline deadline) {
        try {
            return deadline.await(work);
        } catch (RuntimeException failure) {
            if (!deadline.passed()) LockSupport.parkNanos(SIGNAL_LAG.toNanos());
            deadline.check();
            throw failure;
        }
    }

    static int tasks(JavaSparkContext spark) {
        try {
            return TASKS_PER_CORE * spark.defaultParallelism();
        } catch (IllegalStateException stoppedBySignal) {
            return TASKS_PER_CORE;
        }
    }

    /** The first members, or all of them if there was no stop. */
    private static List<Result> byRealization(JavaSparkContext spark, RemoteJob job, int members, Deadline deadline) {
        List<Result> results = new ArrayList<>();
        try {
            while (results.size() < members && !deadline.passed()) {
                double seconds = deadline.secondsLeft();
                // Tasks stop by their own clocks, and get a moment to send what they have.
                List<String> outcomes = onCluster(
                        () -> {
                            List<Integer> wave = IntStream.range(
                                            results.size(), Math.min(members, results.size() + tasks(spark)))
                                    .boxed()
                                    .toList();
                            return spark.parallelize(wave, wave.size())
                                    .map(member -> job.member(member, seconds))
                                    .collect();
                        },
                        deadline.withGrace());
                for (String json : outcomes) results.add(result(JsonReader.read("a task's result", json)));
            }
        } catch (CancellationException stopped) {
            // The waves before this one still count.
        }
        return results;
    }

    private static Result result(Node outcome) {
        if (outcome.find("refusal").isPresent())
            throw new ProblemException(
                    outcome.get("place").text(), outcome.get("refusal").text());
        return ReportJson.read(outcome).result();
    }
}
