package dev.ettore.cli.output;

import dev.ettore.files.text.Node;
import dev.ettore.method.Estimates;
import dev.ettore.problem.Label;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import dev.ettore.result.Outcome;
import dev.ettore.result.Result;
import java.io.Writer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Result format 1. Every top-level value but {@code results} is a scalar, which is what lets pandas read it as it is. */
public final class ReportJson {
    private static final int FORMAT = 1;

    private ReportJson() {}

    public static String write(Report report) {
        return Json.write(object(report));
    }

    public static void write(Report report, Writer out) {
        Json.write(object(report), out);
    }

    private static Map<String, Object> object(Report report) {
        Result result = report.result();
        return Json.object(
                "format",
                FORMAT,
                "version",
                report.version(),
                "seed",
                report.seed(),
                "method",
                report.method(),
                "target",
                report.target(),
                "certified",
                result.certified(),
                "samples",
                result.samples(),
                "problem",
                report.problem(),
                "flags",
                report.flags(),
                "warnings",
                String.join("\n", result.warnings()),
                "results",
                result.estimates().stream().map(estimate -> object(estimate, report)));
    }

    private static Map<String, Object> object(Estimate estimate, Report report) {
        Label label = report.label(estimate);
        Map<String, Object> object = Json.object(
                "observable",
                label.observable(),
                "time",
                estimate.time(),
                "interaction",
                estimate.interaction(),
                "value",
                estimate.value(),
                "error",
                estimate.error(),
                "statistical",
                estimate.statistical(),
                "truncation",
                estimate.truncation(),
                "converged",
                estimate.converged());
        if (!estimate.known()) object.put("known", false);
        report.free(estimate).ifPresent(free -> object.put("free", free));
        object.putAll(LabelColumns.of(label));
        if (report.outcome().approximate()) {
            object.put("approximate", true);
            object.put("closures", report.outcome().detail(estimate).closures());
        }
        report.series(estimate)
                .ifPresent(found -> object.put("series", Json.object("value", found.value(), "error", found.error())));
        if (!estimate.converged()) object.put("reason", Reasons.cause(estimate.reason()));
        estimate.resummation()
                .ifPresent(pade -> object.put(
                        "resummed", Json.object("method", "pade", "value", pade.value(), "error", pade.error())));
        object.put(
                "orders",
                estimate.orders().stream()
                        .map(term -> Json.object(
                                "order", term.order(), "value", term.value(), "statistical", term.statistical()))
                        .toList());
        return object;
    }

    public static Report read(Node root) {
        if (root.get("format").whole() != FORMAT) throw root.get("format").fault("this result is from a later release");
        List<Node> rows = root.get("results").items();
        Result result = new Result(
                rows.stream().map(ReportJson::estimate).toList(),
                root.get("warnings").text().lines().toList(),
                root.get("certified").flag(),
                root.get("samples").whole());
        if (result.estimates().isEmpty()) throw root.get("results").fault("there are none");
        Map<Estimate, Outcome.Detail> details = new HashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            Estimate estimate = result.estimates().get(i);
            details.put(estimate, detail(rows.get(i), estimate));
        }
        return new Report(
                root.get("version").text(),
                root.get("seed").whole(),
                root.get("method").text(),
                root.get("target").number(),
                root.get("problem").text(),
                root.get("flags").text(),
                new Outcome(result, rows.getFirst().find("approximate").isPresent(), details),
                rows.stream()
                        .map(LabelColumns::read)
                        .collect(Collectors.toMap(Label::name, label -> label, (first, _) -> first)));
    }

    private static Outcome.Detail detail(Node row, Estimate of) {
        Map<String, Double> closures = new LinkedHashMap<>();
        row.find("closures")
                .map(Node::entries)
                .orElse(Map.of())
                .forEach((name, value) -> closures.put(name, value.number()));
        return new Outcome.Detail(
                row.find("free").stream()
                        .mapToDouble(Node::number)
                        .filter(Double::isFinite)
                        .findAny(),
                closures,
                row.find("series").map(found -> series(found, of)));
    }

    /** The format keeps no more of it than its value and its whole error. */
    private static Estimate series(Node found, Estimate of) {
        double value = found.get("value").number();
        return Estimates.plain(
                of.observable(),
                of.time(),
                of.interaction(),
                value,
                found.get("error").number(),
                "");
    }

    private static Estimate estimate(Node node) {
        String cause = node.get("converged").flag() ? "" : node.get("reason").text();
        return new Estimate(
                LabelColumns.read(node).name(),
                node.get("time").number(),
                node.get("interaction").number(),
                node.get("value").number(),
                node.get("statistical").number(),
                node.get("truncation").number(),
                node.flag("known", true) ? cause : Reasons.unknown(cause),
                node.get("orders").items().stream()
                        .map(term -> new Estimate.Order(
                                term.get("order").integer(),
                                term.get("value").number(),
                                term.get("statistical").number()))
                        .toList(),
                node.find("resummed")
                        .map(pade -> new Estimate.Resummation(
                                pade.get("value").number(), pade.get("error").number())));
    }
}
