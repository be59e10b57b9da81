package dev.ettore.cli.output;

import dev.ettore.Ettore;
import dev.ettore.cli.input.Label;
import dev.ettore.cli.input.ProblemFile;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A result, with what it takes to reproduce it.
 *
 * @param problem the text of the problem file
 * @param flags the options that overrode its {@code [run]}
 * @param labels by the name of a result
 */
public record Report(
        String version,
        long seed,
        String method,
        double target,
        String problem,
        String flags,
        Result result,
        Map<String, Label> labels) {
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
        // These two say how the run was carried out, and change no digit of a converged result.
        String flags = new TreeMap<>(file.job().overrides())
                .entrySet().stream()
                        .filter(flag -> !Set.of("threads", "max_seconds").contains(flag.getKey()))
                        .map(flag -> "--" + flag.getKey().replace('_', '-')
                                + (flag.getValue().equals("true") ? "" : " " + flag.getValue()))
                        .collect(Collectors.joining(" "));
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
                        .collect(Collectors.toMap(name -> name, file::label)));
    }
}
