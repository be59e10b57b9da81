package dev.ettore.cli.input;

import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import java.util.List;
import java.util.function.Consumer;

/** The operators and matrices that a problem file holds or names, and the notes that reading them gives. */
record Attachments(Sources sources, Consumer<String> notes) {
    private static String name(Node node) {
        if (node.text().isBlank()) throw node.fault("the file name is empty");
        return node.text();
    }

    String file(Node name) {
        return sources.path(name(name)).toString();
    }

    String text(Node name) {
        return sources.text(name(name), Sources.TEXT_BYTES, notes);
    }

    Matrix matrix(Node name) {
        return Matrix.read(sources, name(name), notes);
    }

    /** Operator text, or {@code { file = "…" }}. */
    Operator operator(Node node) {
        Node name = node.isTable() ? node.only(List.of("file")).get("file") : null;
        try {
            return Operator.parse(name == null ? node.text() : text(name));
        } catch (ProblemException e) {
            throw name == null
                    ? node.fault(e.reason() + " (at " + e.place() + " of the operator)")
                    : new InputException(file(name) + ", " + e.place(), e.reason());
        }
    }
}
