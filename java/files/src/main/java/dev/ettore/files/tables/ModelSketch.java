package dev.ettore.files.tables;

import dev.ettore.files.InputException;
import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.TomlReader;
import dev.ettore.formula.Expression;
import dev.ettore.problem.LatticeModel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * What a figure shows of a problem's model. It is read from the text alone, since a saved result has none of the other files.
 *
 * @param drives by name, the strengths that change in time
 */
public record ModelSketch(String lattice, Map<String, DoubleUnaryOperator> drives) {
    /** A strength that differs from site to site is shown on this one. */
    private static final Expression.Site SHOWN = new Expression.Site(0, 1, 1, 1, 0);

    public static ModelSketch of(String problem, String flags) {
        try {
            Node model = Overrides.applied(
                            problem.stripLeading().startsWith("{")
                                    ? JsonReader.read("", problem, _ -> {})
                                    : TomlReader.read("", problem),
                            Overrides.setIn(flags))
                    .get("model");
            Map<String, DoubleUnaryOperator> drives = new LinkedHashMap<>();
            for (LatticeModel.Parameter parameter : LatticeModel.Parameter.values()) {
                String key = Node.normalised(parameter.name());
                model.find(key).ifPresent(node -> add(key, node, drives));
            }
            List<Node> added = model.find("drives").map(Node::items).orElse(List.of());
            for (int i = 0; i < added.size(); i++)
                add("drive " + (i + 1), added.get(i).get("strength"), drives);
            return new ModelSketch(
                    model.find("lattice")
                            .map(node -> Node.normalised(node.text()))
                            .orElse(""),
                    drives);
        } catch (InputException unreadable) {
            // The results can be drawn without it.
            return new ModelSketch("", Map.of());
        }
    }

    private static void add(String name, Node node, Map<String, DoubleUnaryOperator> drives) {
        Expression strength = Strengths.read(node).expression();
        if (strength.dependsOnTime())
            drives.put(name + (strength.dependsOnSite() ? " where each coordinate is 1" : ""), strength.on(SHOWN)::at);
    }
}
