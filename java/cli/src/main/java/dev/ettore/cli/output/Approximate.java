package dev.ettore.cli.output;

import dev.ettore.files.text.Node;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What stands beside one result of a method that is an approximation.
 *
 * @param closures each closure's value by its name, where it has one
 * @param series the series' result, where that was run too and converged
 */
public record Approximate(Map<String, Double> closures, Optional<Series> series) {
    public record Series(double value, double error) {}

    /** One for each estimate, from each closure's values in the same order. */
    public static List<Approximate> of(Map<String, double[]> closures, int estimates) {
        return IntStream.range(0, closures.isEmpty() ? 0 : estimates)
                .mapToObj(i -> {
                    Map<String, Double> own = new LinkedHashMap<>();
                    closures.forEach((name, values) -> own.put(name, values[i]));
                    own.values().removeIf(value -> !Double.isFinite(value));
                    return new Approximate(own, Optional.empty());
                })
                .toList();
    }

    Map<String, Object> toJson() {
        Map<String, Object> keys = Json.object("approximate", true, "closures", closures);
        series.ifPresent(found -> keys.put("series", Json.object("value", found.value, "error", found.error)));
        return keys;
    }

    static Approximate read(Node row) {
        Map<String, Double> closures = new LinkedHashMap<>();
        row.get("closures").entries().forEach((name, value) -> closures.put(name, value.number()));
        return new Approximate(
                closures,
                row.find("series")
                        .map(found -> new Series(
                                found.get("value").number(), found.get("error").number())));
    }

    /** By the name of a column. */
    Map<String, Object> toCells() {
        Map<String, Object> cells = Json.object("approximate", true);
        cells.putAll(closures);
        series.ifPresent(found -> cells.putAll(Json.object("series", found.value, "series_error", found.error)));
        return cells;
    }
}
