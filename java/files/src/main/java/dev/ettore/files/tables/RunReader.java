package dev.ettore.files.tables;

import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Method;
import dev.ettore.problem.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads {@code [run]}. */
public final class RunReader {
    private static final int MAX_RANGE = 100_000;
    public static final List<String> KEYS = List.of(
            "times",
            "error",
            "seed",
            "method",
            "expansion",
            "order",
            "samples",
            "max_seconds",
            "threads",
            "realizations",
            "couplings",
            "resum",
            "certified",
            "delta",
            "max_mebibytes");

    private RunReader() {}

    public static Settings read(Node table, Remarks remarks) {
        Settings settings = Settings.at(0).withTimes(values(table.only(KEYS).get("times"), remarks));
        for (Map.Entry<String, Node> entry : table.entries().entrySet()) {
            Node node = entry.getValue();
            settings = switch (Node.normalised(entry.getKey())) {
                case "error" -> settings.withError(node.number());
                case "seed" -> settings.withSeed(node.whole());
                case "method" -> settings.withMethod(node.choice(Method.class));
                case "expansion" -> settings.withExpansion(node.choice(Expansion.class));
                case "order" -> settings.withOrder(node.integer());
                case "samples" -> settings.withSamples(node.whole());
                case "max_seconds" -> settings.withMaxSeconds(node.number());
                case "threads" -> settings.withThreads(node.integer());
                case "realizations" -> settings.withRealizations(node.integer());
                case "couplings" -> settings.withCouplings(values(node, remarks));
                case "resum" -> settings.withResummation(node.flag());
                case "certified" -> settings.withCertified(node.flag());
                case "delta" -> settings.withDelta(node.number());
                case "max_mebibytes" -> settings.withMaxMebibytes(node.whole());
                default -> settings;
            };
        }
        return settings;
    }

    /** A list, or a range with both ends. It is worked out in decimals, so that three steps of 0.1 are 0.3. */
    static List<Double> values(Node node, Remarks remarks) {
        if (!node.isTable()) return node.numbers();
        node.only(List.of("from", "to", "step", "count"));
        if (node.has("step") == node.has("count")) throw node.fault("a range needs either step or count");
        BigDecimal from = node.find("from").map(RunReader::decimal).orElse(BigDecimal.ZERO);
        BigDecimal span = decimal(node.get("to")).subtract(from);
        BigDecimal step = node.find("step")
                .map(RunReader::decimal)
                .orElseGet(() -> span.divide(
                        BigDecimal.valueOf(Math.max(1, node.get("count").integer() - 1L)), MathContext.DECIMAL128));
        double count = node.find("count").map(Node::number).orElseGet(() -> count(span, step));
        if (count < 1 || count > MAX_RANGE)
            throw node.fault("a range must hold from 1 to " + MAX_RANGE
                    + " values, with a step that goes from its start to its end");
        List<Double> values = IntStream.range(0, (int) count)
                .mapToObj(i -> from.add(step.multiply(BigDecimal.valueOf(i))).doubleValue())
                .toList();
        if (Math.abs(values.getLast() - node.get("to").number()) > 1e-6 * Math.abs(step.doubleValue()))
            remarks.warn(node, "ends at " + values.getLast() + ", short of its 'to'");
        return values;
    }

    private static double count(BigDecimal span, BigDecimal step) {
        if (step.signum() == 0) return 0;
        return Math.floor(span.divide(step, 20, RoundingMode.HALF_EVEN).doubleValue() + 1e-9) + 1;
    }

    private static BigDecimal decimal(Node node) {
        if (!Double.isFinite(node.number())) throw node.fault("must be a finite number");
        return BigDecimal.valueOf(node.number());
    }
}
