package dev.ettore.cli.output;

import dev.ettore.Ettore;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.tables.Overrides;
import dev.ettore.problem.Label;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Outcome;
import dev.ettore.result.Result;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An outcome, with what it takes to reproduce it.
 *
 * @param problem the text of the problem file
 * @param flags the options that overrode its keys
 * @param labels by the name of a result
 */
public record Report(
        String version,
        long seed,
        String method,
        double target,
        String problem,
        String flags,
        Outcome outcome,
        Map<String, Label> labels) {
    public Result result() {
        return outcome.result();
    }

    public Optional<Double> free(Estimate estimate) {
        return outcome.detail(estimate).free().stream().boxed().findAny();
    }

    public Optional<Estimate> series(Estimate estimate) {
        return outcome.detail(estimate).series();
    }

    public Label label(Estimate estimate) {
        return Objects.requireNonNullElseGet(
                labels.get(estimate.observable()), () -> Label.plain(estimate.observable()));
    }

    /** The notes and the warnings on the files, and then these, each once. */
    public static List<String> remarksAnd(ProblemFile file, List<String> more) {
        return Stream.of(file.notes(), file.warnings(), more)
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The result's warnings are joined by all that was said of the files. */
    public static Report of(ProblemFile file, Outcome outcome) {
        Result bare = outcome.result();
        Result result =
                new Result(bare.estimates(), remarksAnd(file, bare.warnings()), bare.certified(), bare.samples());
        Settings settings = file.settings();
        Method method = settings.certified() ? Method.MONOMIAL : settings.method();
        return new Report(
                Ettore.version(),
                settings.seed(),
                method.name().toLowerCase(Locale.ROOT),
                settings.error(),
                file.text(),
                Overrides.written(file.overrides()),
                new Outcome(result, outcome.approximate(), outcome.details()),
                result.estimates().stream()
                        .map(Estimate::observable)
                        .distinct()
                        .collect(Collectors.toMap(name -> name, file::label)));
    }
}
