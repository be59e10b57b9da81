package dev.ettore.cli.output;

import dev.ettore.Ettore;
import dev.ettore.files.Label;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.tables.Overrides;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A result, with what it takes to reproduce it.
 *
 * @param problem the text of the problem file
 * @param flags the options that overrode its keys
 * @param labels by the name of a result
 * @param approximations by estimate, if the method is an approximation
 * @param free by estimate, its value with no interaction, where that was computed
 */
public record Report(
        String version,
        long seed,
        String method,
        double target,
        String problem,
        String flags,
        Result result,
        Map<String, Label> labels,
        Map<Estimate, Approximate> approximations,
        Map<Estimate, Double> free) {
    /** The same with these, which are in the order of the estimates. */
    public Report with(List<Approximate> beside) {
        return new Report(version, seed, method, target, problem, flags, result, labels, byEstimate(beside), free);
    }

    /** Likewise. NaN stands for none. */
    public Report withFree(List<Double> values) {
        return new Report(
                version, seed, method, target, problem, flags, result, labels, approximations, byEstimate(values));
    }

    private <T> Map<Estimate, T> byEstimate(List<T> values) {
        IdentityHashMap<Estimate, T> map = new IdentityHashMap<>();
        for (int i = 0; i < values.size(); i++) map.put(result.estimates().get(i), values.get(i));
        return map;
    }

    public Optional<Double> free(Estimate estimate) {
        return Optional.ofNullable(free.get(estimate)).filter(Double::isFinite);
    }

    public Optional<Approximate> approximate(Estimate estimate) {
        return Optional.ofNullable(approximations.get(estimate));
    }

    public Optional<Approximate.Series> series(Estimate estimate) {
        return approximate(estimate).flatMap(Approximate::series);
    }

    public Label label(Estimate estimate) {
        return Objects.requireNonNullElseGet(
                labels.get(estimate.observable()), () -> Label.plain(estimate.observable()));
    }

    public static Report of(ProblemFile file, Result result) {
        return of(file, result, List.of());
    }

    /** The result's warnings are joined by all that was said of the files, and by {@code more}. */
    public static Report of(ProblemFile file, Result bare, Collection<String> more) {
        List<String> warnings = file.remarksAnd(
                Stream.concat(bare.warnings().stream(), more.stream()).toList());
        Result result = new Result(bare.estimates(), warnings, bare.certified(), bare.samples());
        Settings settings = file.settings();
        String method = (settings.certified() ? Method.MONOMIAL : settings.method())
                .name()
                .toLowerCase(Locale.ROOT);
        String flags = Overrides.written(file.job().overrides());
        return new Report(
                Ettore.version(),
                settings.seed(),
                method,
                settings.error(),
                file.text(),
                flags,
                result,
                result.estimates().stream()
                        .map(Estimate::observable)
                        .distinct()
                        .collect(Collectors.toMap(name -> name, file::label)),
                Map.of(),
                Map.of());
    }
}
