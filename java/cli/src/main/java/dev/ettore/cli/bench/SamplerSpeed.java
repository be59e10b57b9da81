package dev.ettore.cli.bench;

import dev.ettore.cli.output.Json;
import dev.ettore.files.text.Node;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One sampler's measurements.
 *
 * @param rates samples a second on one core, for each fork
 * @param relatives the same in units of the yardstick, which cancels most of what the machine was doing
 * @param variances of one sample, on fixed streams, so that unchanged code repeats them exactly
 */
public record SamplerSpeed(String name, List<Double> rates, List<Double> relatives, List<Double> variances) {
    public Map<String, Object> toJson() {
        return Json.object("name", name, "samples_per_second", rates, "relative", relatives, "variances", variances);
    }

    /** The forks of several benchmark documents, put together by sampler. */
    public static List<SamplerSpeed> pooled(List<Node> documents) {
        Map<String, SamplerSpeed> byName = new LinkedHashMap<>();
        for (Node document : documents) {
            if (document.get("format").whole() != 1)
                throw document.get("format").fault("this benchmark is from a later release");
            for (Node node : document.get("samplers").items()) {
                SamplerSpeed next = new SamplerSpeed(
                        node.get("name").text(),
                        positive(node.get("samples_per_second")),
                        positive(node.get("relative")),
                        positive(node.get("variances")));
                byName.merge(
                        next.name,
                        next,
                        (a, b) -> new SamplerSpeed(
                                a.name, joined(a.rates, b.rates), joined(a.relatives, b.relatives), a.variances));
            }
        }
        return List.copyOf(byName.values());
    }

    private static List<Double> positive(Node node) {
        if (node.numbers().isEmpty() || Collections.min(node.numbers()) <= 0)
            throw node.fault("expected numbers above 0");
        return node.numbers();
    }

    private static List<Double> joined(List<Double> first, List<Double> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    static double mean(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    }
}
