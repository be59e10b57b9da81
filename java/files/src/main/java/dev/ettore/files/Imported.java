package dev.ettore.files;

import dev.ettore.files.tables.Attachments;
import dev.ettore.files.tables.ModelReader;
import dev.ettore.files.tables.Overrides;
import dev.ettore.files.tables.RoundedAngles;
import dev.ettore.files.tables.StateReader;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Sources;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * What another tool's file holds. Bad files throw {@link InputException}, and bad physics {@link ProblemException}. Where a reader takes
 * {@code keys}, they are those of {@code [model]} in a problem file, as text: {@code Map.of("size", "[8, 8]", "interaction", "2")}.
 *
 * @param notes the choices that were made in reading it
 * @param warnings the signs that it does not say what was meant
 */
public record Imported<T>(T value, List<String> notes, List<String> warnings) {
    public Imported {
        notes = List.copyOf(notes);
        warnings = List.copyOf(warnings);
    }

    /** Wannier90's {@code _hr.dat} or {@code _tb.dat}. It needs the key {@code size}. */
    public static Imported<LatticeModel> wannier(Path file, Map<String, String> keys) {
        return read(
                attachments -> model("wannier", "file", file, keys, attachments).sites());
    }

    /** A molecule in its reference determinant, with no observables yet. Run it with {@link Expansion#MEAN_FIELD}. */
    public static Imported<Problem> fcidump(Path file, Map<String, String> keys) {
        return read(attachments -> {
            ModelReader.Loaded loaded = model("fcidump", "file", file, keys, attachments);
            return Problem.of(loaded.model(), loaded.molecule().orElseThrow().reference(attachments.remarks()));
        });
    }

    /** The model whose free part is {@code Σ h_ij c†_i c_j}, with h from NumPy, SciPy, MATLAB, Matrix Market or CSV. */
    public static Imported<Model> hoppingMatrix(Path file, Map<String, String> keys) {
        return read(attachments ->
                model("operator", "hopping_matrix", file, keys, attachments).model());
    }

    /** The Gaussian state with the matrix {@code ⟨c†_i c_j⟩}, in any of those formats. */
    public static Imported<State> correlation(Path file) {
        return read(attachments -> StateReader.correlation(node(file.toString(), file), attachments));
    }

    /** The Gaussian state of so many modes with this covariance of their Majoranas. */
    public static Imported<State> covariance(Path file, int modes) {
        return read(attachments -> StateReader.covariance(node(file.toString(), file), modes, attachments));
    }

    /** OpenFermion's text. */
    public static Imported<Operator> operator(Path file) {
        return read(attachments -> attachments.operator(node(Map.of("file", node(file.toString(), file)), file)));
    }

    private static <T> Imported<T> read(Function<Attachments, T> reader) {
        Remarks remarks = new Remarks();
        T value = reader.apply(new Attachments(Sources.given("", Map.of()), remarks, new RoundedAngles()));
        return new Imported<>(value, List.copyOf(remarks.notes), List.copyOf(remarks.warnings));
    }

    private static ModelReader.Loaded model(
            String kind, String fileKey, Path file, Map<String, String> keys, Attachments attachments) {
        Map<String, Node> table = new TreeMap<>();
        keys.forEach((key, text) -> table.put(key, Overrides.value(text, key)));
        for (String own : List.of("kind", fileKey))
            if (table.containsKey(own)) throw new InputException(own, "this reader sets the key itself; leave it out");
        table.put("kind", node(kind, file));
        table.put(fileKey, node(file.toString(), file));
        return ModelReader.read(node(table, file), attachments);
    }

    private static Node node(Object value, Path file) {
        return new Node(value, file.toString(), 0, "");
    }
}
