package dev.ettore.cli.output;

import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A result as CSV: one header, one row for each estimate, and the problem's text and the warnings in the first row. */
public final class ReportCsv {
    private static final Pattern FORMULA = Pattern.compile("\\s*+[=+\\-@]");

    private ReportCsv() {}

    public static String write(Report report) {
        StringBuilder text = new StringBuilder();
        try (CSVPrinter out = new CSVPrinter(
                text, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get())) {
            Set<String> used = report.labels().values().stream()
                    .flatMap(label -> LabelColumns.of(label).keySet().stream())
                    .collect(Collectors.toSet());
            List<String> places = Stream.concat(
                            LabelColumns.ALL.stream().filter(used::contains),
                            report.result().estimates().stream()
                                    .flatMap(e -> ofApproximation(report, e).keySet().stream())
                                    .distinct())
                    .toList();
            out.printRecord(Stream.concat(
                    Stream.of(
                            "observable",
                            "time",
                            "interaction",
                            "value",
                            "error",
                            "statistical",
                            "truncation",
                            "converged",
                            "free",
                            "resummed",
                            "resummed_error",
                            "certified",
                            "method",
                            "version",
                            "seed",
                            "flags",
                            "problem",
                            "reason",
                            "warnings"),
                    places.stream().map(ReportCsv::inert)));
            boolean first = true;
            for (Estimate e : report.result().estimates()) {
                Map<String, Object> place = new HashMap<>(LabelColumns.of(report.label(e)));
                place.putAll(ofApproximation(report, e));

                out.printRecord(Stream.concat(
                        Stream.of(
                                inert(report.label(e).observable()),
                                e.time(),
                                e.interaction(),
                                e.known() ? e.value() : Double.NaN,
                                e.known() ? e.error() : Double.NaN,
                                e.statistical(),
                                e.truncation(),
                                e.converged(),
                                report.free(e).map(String::valueOf).orElse(""),
                                e.resummation()
                                        .map(pade -> Double.toString(pade.value()))
                                        .orElse(""),
                                e.resummation()
                                        .map(pade -> Double.toString(pade.error()))
                                        .orElse(""),
                                report.result().certified(),
                                inert(report.method()),
                                inert(report.version()),
                                report.seed(),
                                first ? inert(report.flags()) : "",
                                first ? inert(report.problem()) : "",
                                inert(Reasons.cause(e.reason())),
                                first ? inert(String.join("\n", report.result().warnings())) : ""),
                        places.stream().map(column -> place.getOrDefault(column, ""))));
                first = false;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** A spreadsheet would run text that starts like a formula. */
    private static String inert(String text) {
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }

    /** By the name of a column. */
    private static Map<String, Object> ofApproximation(Report report, Estimate e) {
        if (!report.outcome().approximate()) return Map.of();
        Map<String, Object> cells = Json.object("approximate", true);
        cells.putAll(report.outcome().detail(e).closures());
        report.series(e)
                .ifPresent(found -> cells.putAll(Json.object("series", found.value(), "series_error", found.error())));
        return cells;
    }
}
