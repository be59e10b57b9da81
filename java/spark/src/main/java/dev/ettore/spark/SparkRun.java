package dev.ettore.spark;

import dev.ettore.cli.Main;
import dev.ettore.cli.RunCommand;
import dev.ettore.cli.input.JsonReader;
import dev.ettore.cli.input.Node;
import dev.ettore.cli.input.ProblemFile;
import dev.ettore.cli.output.ReportJson;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Ensemble;
import dev.ettore.engine.Execution;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.List;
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
    private static final int TASKS_PER_CORE = 3;

    SparkRun() {}

    public static void main(String[] args) {
        Main.launch(new SparkRun(), args);
    }

    @Override
    protected Result compute(ProblemFile file, Execution execution) {
        Settings settings = file.settings();
        Engine engine = new Engine(file.problem());
        engine.check(settings);
        engine.prepare();
        try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "ettore"))) {
            RemoteJob job =
                    new RemoteJob(spark.broadcast(file.job()), spark.getConf().getInt("spark.task.cpus", 1));
            // Realizations that run as whole tasks keep their samples on the executors, where no checkpoint can reach
            // them.
            if (settings.realizations() > 1 && !keepsCheckpoint())
                return byRealization(spark, job, file, execution.deadline());
            return engine.run(
                    settings,
                    new Execution(
                            execution.ledger(),
                            execution.shard(),
                            execution.deadline(),
                            execution.listener(),
                            new SparkWorkforce(spark, job)));
        }
    }

    static int tasks(JavaSparkContext spark) {
        return TASKS_PER_CORE * spark.defaultParallelism();
    }

    private static Result byRealization(JavaSparkContext spark, RemoteJob job, ProblemFile file, Deadline deadline) {
        Ensemble ensemble = new Ensemble(file.problem(), file.settings());
        List<Result> results = new ArrayList<>();
        int wanted = ensemble.members();
        while (results.size() < wanted) {
            List<Integer> wave = IntStream.range(results.size(), Math.min(wanted, results.size() + tasks(spark)))
                    .boxed()
                    .toList();
            double seconds = file.settings().maxSeconds() - deadline.elapsed();
            for (String json : spark.parallelize(wave, wave.size())
                    .map(member -> job.member(member, seconds))
                    .collect()) {
                Node outcome = JsonReader.read("a task's result", json);
                if (outcome.find("refusal").isPresent())
                    throw new ProblemException(
                            outcome.get("place").text(), outcome.get("refusal").text());
                results.add(ReportJson.read(outcome).result());
            }
            if (deadline.passed()) wanted = Math.min(wanted, ensemble.keptWhenStoppedAt(results.size()));
        }
        return ensemble.combine(results.subList(0, wanted), deadline.reason());
    }
}
