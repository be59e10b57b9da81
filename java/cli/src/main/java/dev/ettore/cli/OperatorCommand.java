package dev.ettore.cli;

import dev.ettore.Ettore;
import dev.ettore.cli.output.Columns;
import dev.ettore.cli.output.Json;
import dev.ettore.cli.output.Report;
import dev.ettore.engine.Engine;
import dev.ettore.engine.UnusedSettings;
import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.run.AtomicFile;
import dev.ettore.files.run.TimedProblem;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.result.EvolvedOperator;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ettore operator}. */
@Command(
        name = "operator",
        description = "Write A(t) itself, as OpenFermion's text of a Majorana polynomial.",
        sortOptions = false)
final class OperatorCommand implements Callable<Integer> {
    @Mixin
    private ProblemOptions problem = new ProblemOptions();

    @Mixin
    private Console console = new Console();

    @Option(
            names = "--observable",
            paramLabel = "NAME",
            description = "The observable to evolve, if the file has several.")
    private @Nullable String observable;

    @Option(names = "--time", paramLabel = "T", description = "The time, in place of the file's.")
    private @Nullable Double time;

    @Option(names = "--json", description = "Print JSON, which can hold every observable and time.")
    private boolean json;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to this file in place of standard output.")
    private @Nullable Path output;

    @Override
    public Integer call() throws IOException {
        TimedProblem timed = problem.load(console);
        ProblemFile file = timed.file();
        if (output != null) AtomicFile.requireWritable(output, file.paths());
        Problem chosen = chosen(file.problem());
        Settings settings = time == null ? file.settings() : file.settings().withTimes(List.of(time));
        if (!json && chosen.observables().size() * settings.times().size() > 1) {
            throw new InputException(
                    file.name(),
                    "operator text holds one operator; choose it with --observable and --time, or use --json");
        }

        List<EvolvedOperator> evolved = timed.compute(() -> new Engine(chosen).evolve(settings, timed.deadline()));
        List<String> warnings = Report.remarksAnd(file, UnusedSettings.ofEvolvedOperators(file.writtenSettings()));
        warnings.forEach(console::warn);
        String text = json
                ? Json.write(Json.object(
                        "format",
                        1,
                        "version",
                        Ettore.version(),
                        "problem",
                        file.text(),
                        "warnings",
                        String.join("\n", warnings),
                        "operators",
                        evolved.stream().map(OperatorCommand::object).toList()))
                : whole(evolved) + "\n";
        if (output == null) console.print(text);
        else OutputOptions.write(output, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
        evolved.forEach(this::describe);
        evolved.stream()
                .filter(e -> !e.converged())
                .map(EvolvedOperator::reason)
                .distinct()
                .forEach(reason -> console.note("not converged: " + reason));
        return evolved.stream().allMatch(EvolvedOperator::converged) ? 0 : Main.NOT_CONVERGED;
    }

    private Problem chosen(Problem all) {
        if (observable == null) return all;
        Observable one = all.observables().get(observable);
        if (one == null)
            throw new InputException("--observable", "the file has no '" + Columns.printable(observable) + "'");
        return Problem.of(all.model(), all.state()).observe(observable, one);
    }

    /** An observable that is not Hermitian comes in two parts, which the text joins again. */
    private static Operator whole(List<EvolvedOperator> parts) {
        Operator imaginaryUnit = new Operator(List.of(Operator.Term.pairs(0, 1)));
        Operator real = parts.getFirst().operator();
        return parts.size() == 1
                ? real
                : real.plus(imaginaryUnit.times(parts.getLast().operator()));
    }

    private static Map<String, Object> object(EvolvedOperator e) {
        return Json.object(
                "observable",
                e.observable(),
                "time",
                e.time(),
                "error",
                e.error(),
                "converged",
                e.converged(),
                "reason",
                e.reason(),
                "weight_by_degree",
                e.weightByDegree(),
                "weight_by_distance",
                e.weightByDistance(),
                "operator",
                e.operator().toString());
    }

    private void describe(EvolvedOperator e) {
        console.note(e.observable() + " at time " + Columns.number(e.time(), 8) + ": "
                + e.operator().terms().size() + " terms, estimated Frobenius error " + Columns.number(e.error(), 2));
        if (e.operator().terms().isEmpty()) return;
        console.note("weight by degree: " + weights(e.weightByDegree()));
        console.note("weight by distance: " + weights(e.weightByDistance()));
    }

    private static String weights(List<Double> weights) {
        return IntStream.range(0, weights.size())
                .filter(i -> weights.get(i) > 0)
                .mapToObj(i -> i + ": " + Columns.number(weights.get(i), 3))
                .collect(Collectors.joining(", "));
    }
}
