package dev.ettore.files.tables;

import dev.ettore.files.text.Node;
import dev.ettore.problem.Formula;
import dev.ettore.problem.ProblemException;
import java.util.List;

/** Reads a strength of {@code [model]}: a number, a formula, a schedule, or a list by site. */
final class Strengths {
    private Strengths() {}

    static Formula read(Node node) {
        try {
            if (node.isList()) return Formula.bySite(node.numbers());
            if (node.isTable())
                return Formula.schedule(
                        node.only(List.of("times", "values")).get("times").numbers(),
                        node.get("values").numbers());
            return isNumber(node) ? Formula.of(node.number()) : Formula.parse(node.text());
        } catch (ProblemException e) {
            throw node.fault(node.isText() ? "at " + e.place() + " of the formula: " + e.reason() : e.reason());
        }
    }

    /** Numbers in quotes have spellings of their own, such as {@code "1,5"} to refuse and {@code "nan"} to name. */
    private static boolean isNumber(Node node) {
        return !node.isText() || node.text().strip().matches("(?i)[+\u2212-]?(\\d++,\\d++|nan|inf|infinity)");
    }

    static boolean isZero(Node node) {
        return read(node).equals(Formula.of(0));
    }
}
