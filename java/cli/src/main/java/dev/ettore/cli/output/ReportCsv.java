package dev.ettore.cli.output;

import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A result as CSV: one header, one row for each estimate, and the problem's text and the warnings in the first row. */
public final class ReportCsv {
    private static final Pattern FORMULA = Pattern.compile("\\s*+[=+\\-@]");

    private ReportCsv() {}

    public static String write(Report report) {
        List<Estimate> estimates = report.result().estimates();
        Set<String> used = report.labels().values().stream()
                .flatMap(label -> LabelColumns.of(label).keySet().stream())
                .collect(Collectors.toSet());
        Set<String> columns = new LinkedHashSet<>(
                ofEveryRow(report, estimates.getFirst(), true).keySet());
        LabelColumns.ALL.stream().filter(used::contains).forEach(columns::add);
        estimates.forEach(e -> columns.addAll(ofApproximation(report, e).keySet()));
        StringBuilder text = new StringBuilder();
        try (CSVPrinter out = new CSVPrinter(
                text, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get())) {
            out.printRecord(columns.stream().map(ReportCsv::inert));
            for (int i = 0; i < estimates.size(); i++) {
                Estimate e = estimates.get(i);
                Map<String, Object> row = ofEveryRow(report, e, i == 0);
                LabelColumns.of(report.label(e)).forEach(row::putIfAbsent);
                ofApproximation(report, e).forEach(row::putIfAbsent);
                out.printRecord(columns.stream().map(column -> row.getOrDefault(column, "")));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static Map<String, Object> ofEveryRow(Report report, Estimate e, boolean first) {
        Map<String, Object> cells = new LinkedHashMap<>();
        cells.put("observable", inert(report.label(e).observable()));
        cells.put("time", e.time());
        cells.put("interaction", e.interaction());
        cells.put("value", e.known() ? e.value() : Double.NaN);
        cells.put("error", e.known() ? e.error() : Double.NaN);
        cells.put("statistical", e.statistical());
        cells.put("truncation", e.truncation());
        cells.put("converged", e.converged());
        cells.put("free", report.free(e).map(String::valueOf).orElse(""));
        cells.put(
                "resummed",
                e.resummation().map(pade -> Double.toString(pade.value())).orElse(""));
        cells.put(
                "resummed_error",
                e.resummation().map(pade -> Double.toString(pade.error())).orElse(""));
        cells.put("certified", report.result().certified());
        cells.put("method", inert(report.method()));
        cells.put("version", inert(report.version()));
        cells.put("seed", report.seed());
        cells.put("flags", first ? inert(report.flags()) : "");
        cells.put("problem", first ? inert(report.problem()) : "");
        cells.put("reason", inert(Reasons.cause(e.reason())));
        cells.put("warnings", first ? inert(String.join("\n", report.result().warnings())) : "");
        return cells;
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
