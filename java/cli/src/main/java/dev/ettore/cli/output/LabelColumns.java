package dev.ettore.cli.output;

import dev.ettore.files.text.Node;
import dev.ettore.problem.Label;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A {@link Label} as columns of CSV and keys of JSON. A row has only those that apply to it. */
final class LabelColumns {
    private static final List<String> AXES = List.of("x", "y", "z");
    private static final List<String> MOMENTUM = List.of("kx", "ky", "kz");

    static final List<String> ALL = Stream.of(
                    AXES, List.of("b"), MOMENTUM, List.of("frequency", "window", "resolution"))
            .flatMap(List::stream)
            .toList();

    private LabelColumns() {}

    static Map<String, Object> of(Label label) {
        Map<String, Object> columns = new LinkedHashMap<>();
        for (int d = 0; d < label.cell().size(); d++)
            columns.put(AXES.get(d), label.cell().get(d));
        label.inCell().ifPresent(place -> columns.put("b", place));
        for (int d = 0; d < Math.min(label.k().size(), MOMENTUM.size()); d++)
            columns.put(MOMENTUM.get(d), label.k().get(d));
        label.line()
                .ifPresent(line -> columns.putAll(Json.object(
                        "frequency", line.frequency(), "window", line.window(), "resolution", line.resolution())));
        return columns;
    }

    static Label read(Node row) {
        return new Label(
                row.get("observable").text(),
                AXES.stream()
                        .flatMap(axis -> row.find(axis).stream())
                        .map(Node::integer)
                        .toList(),
                row.find("b").map(Node::integer),
                MOMENTUM.stream()
                        .flatMap(axis -> row.find(axis).stream())
                        .map(Node::number)
                        .toList(),
                row.find("frequency")
                        .map(frequency -> new Label.Line(
                                frequency.number(),
                                row.get("window").number(),
                                row.get("resolution").number())));
    }
}
