package dev.ettore.files.tables;

import dev.ettore.files.InputException;
import dev.ettore.files.matrix.Matrix;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Sources;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** The operators and matrices that a problem file holds or names, and the notes that reading them gives. */
public record Attachments(Sources sources, Remarks remarks, RoundedAngles roundedAngles) {
    /** Python's marshal format, holding a pair whose first item is the name of an operator class. */
    private static final Pattern MARSHALLED =
            Pattern.compile("(?s)[)(\\xa9\\xa8]\\x02.{2,8}?[A-Za-z]{1,20}Operator[{\\xfb].*");

    private static String name(Node node) {
        if (node.text().isBlank()) throw node.fault("the file name is empty");
        return node.text();
    }

    String file(Node name) {
        return sources.path(name(name)).toString();
    }

    String text(Node name) {
        return sources.text(name(name), Sources.TEXT_BYTES, remarks::note);
    }

    Matrix matrix(Node name) {
        return Matrix.read(sources, name(name), remarks);
    }

    private String operatorText(Node name) {
        byte[] bytes = sources.bytes(name(name), Sources.TEXT_BYTES);
        if (MARSHALLED
                .matcher(new String(bytes, 0, Math.min(bytes.length, 64), StandardCharsets.ISO_8859_1))
                .matches())
            throw new InputException(
                    file(name),
                    "this is OpenFermion's binary format; save it as text, with save_operator(..., plain_text=True)");
        return text(name);
    }

    /** Operator text, or {@code { file = "…" }}. */
    public Operator operator(Node node) {
        Node name = node.isTable() ? node.only(List.of("file")).get("file") : null;
        try {
            return Operator.parse(name == null ? node.text() : operatorText(name));
        } catch (ProblemException e) {
            throw name == null
                    ? node.fault(e.reason() + " (at " + e.place() + " of the operator)")
                    : new InputException(file(name) + ", " + e.place(), e.reason());
        }
    }
}
