package dev.ettore.cli.output;

import dev.ettore.result.Estimate;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A result for reading in a terminal. */
public final class ReportTable {
    private ReportTable() {}

    public static String write(Report report) {
        List<Estimate> estimates = report.result().estimates();
        Map<String, Function<Estimate, String>> columns = new LinkedHashMap<>();
        columns.put("observable", e -> report.label(e).observable());
        if (estimates.stream().map(Estimate::interaction).distinct().count() > 1)
            columns.put("interaction", coordinate(e -> Optional.of(e.interaction()), 8));
        columns.put("time", coordinate(e -> Optional.of(e.time()), 8));
        if (report.labels().values().stream().anyMatch(label -> label.line().isPresent())) {
            columns.put("frequency", coordinate(e -> report.label(e).line().map(line -> line.frequency()), 8));
            columns.put("window", coordinate(e -> report.label(e).line().map(line -> line.window()), 4));
            columns.put("resolution", coordinate(e -> report.label(e).line().map(line -> line.resolution()), 3));
        }
        columns.put(
                report.result().certified() ? " value \u00b1 proved error" : " value \u00b1 error",
                e -> e.known() ? withError(e.value(), e.error()) : " -");
        if (estimates.stream().anyMatch(e -> !e.orders().isEmpty())) {
            columns.put("statistical", e -> e.known() ? Columns.number(e.statistical(), 2) : "-");
            columns.put("truncation", e -> e.known() ? Columns.number(e.truncation(), 2) : "-");
            columns.put(
                    "order",
                    e -> e.orders().isEmpty()
                            ? "-"
                            : Integer.toString(e.orders().size() - 1));
        }
        if (estimates.stream().anyMatch(e -> e.resummation().isPresent())) {
            columns.put(
                    " resummed (Pad\u00e9)",
                    e -> e.resummation()
                            .map(pade -> withError(pade.value(), pade.error()))
                            .orElse(" -"));
        }
        if (estimates.stream().anyMatch(e -> report.series(e).isPresent()))
            columns.put(
                    " series \u00b1 error",
                    e -> report.series(e)
                            .map(series -> withError(series.value(), series.error()))
                            .orElse(" -"));
        columns.put(
                "status",
                e -> (e.converged() ? "converged" : e.known() ? "NOT CONVERGED" : "NOT CONVERGED, no value")
                        + (report.outcome().approximate() ? ", approximate" : ""));
        Columns table = new Columns(List.copyOf(columns.keySet()));
        for (Estimate estimate : estimates)
            table.add(
                    columns.values().stream().map(cell -> cell.apply(estimate)).toList());
        return table.toString();
    }

    /** A column whose few values come again and again, so each is formatted once. */
    private static Function<Estimate, String> coordinate(Function<Estimate, Optional<Double>> of, int digits) {
        Map<Double, String> cells = new HashMap<>();
        return e -> of.apply(e)
                .map(value -> cells.computeIfAbsent(value, _ -> Columns.number(value, digits)))
                .orElse("-");
    }

    /** The value to the second digit of its error. */
    private static String withError(double value, double error) {
        int decimals = error > 0 ? Math.clamp(1 - (long) Math.floor(Math.log10(error)), 1, 10) : 10;
        BigDecimal shown =
                BigDecimal.valueOf(Math.abs(value) < 1e6 ? value : 0).setScale(decimals, RoundingMode.HALF_UP);
        return (Math.abs(value) < 1e6
                        ? (shown.signum() < 0 ? "" : " ") + shown.toPlainString()
                        : Columns.number(value, 3))
                + " \u00b1 " + Columns.number(error, 2);
    }
}
