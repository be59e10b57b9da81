package dev.ettore.files;

import dev.ettore.files.tables.Attachments;
import dev.ettore.files.tables.Job;
import dev.ettore.files.tables.ModelReader;
import dev.ettore.files.tables.ObservableReader;
import dev.ettore.files.tables.Overrides;
import dev.ettore.files.tables.ProblemDocument;
import dev.ettore.files.tables.RoundedAngles;
import dev.ettore.files.tables.RunReader;
import dev.ettore.files.tables.StateReader;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Method;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A problem file, read: TOML, or JSON of the same shape. */
public final class ProblemFile {
    private final Job job;
    private final String text;
    private final Node root;
    private final Remarks remarks;
    private final RoundedAngles roundedAngles = new RoundedAngles();
    private final Problem problem;
    private final Map<String, Label> labels;
    private final Settings settings;
    private final Settings written;
    private final Expansion expansion;

    public ProblemFile(ProblemDocument document) {
        job = document.job;
        text = document.text;
        root = document.root;
        remarks = document.remarks;
        Attachments attachments = new Attachments(job.sources(), remarks, roundedAngles);
        try {
            ModelReader.Loaded loaded = ModelReader.read(root.get("model"), attachments);
            Settings asked = RunReader.read(document.run(), remarks);
            State state = loaded.molecule()
                    .filter(_ -> root.find("state").isEmpty())
                    .map(molecule -> molecule.reference(remarks))
                    .orElseGet(() -> new StateReader(root.get("model"), loaded, attachments).read(root.get("state")));
            ObservableReader observed = new ObservableReader(root.get("observables"), loaded, attachments);
            labels = observed.labels;
            problem = new Problem(loaded.model(), state, observed.observables);
            // A molecule is weakly interacting only around its mean field.
            expansion = loaded.molecule().isPresent() && asked.expansion() == Expansion.AUTO
                    ? Expansion.MEAN_FIELD
                    : asked.expansion();
            written = asked;
            boolean expands = asked.method() == Method.SUMMED
                    && !asked.certified()
                    && asked.couplings().isEmpty();
            settings = expands ? asked.withExpansion(expansion) : asked;
        } catch (ProblemException e) {
            throw locate(e);
        }
    }

    /** The library's complaint, at the line or flag that it is about. */
    public InputException locate(ProblemException fault) {
        return roundedAngles.explain(fault).orElseGet(() -> atItsPlace(fault));
    }

    private InputException atItsPlace(ProblemException fault) {
        String key = fault.place().replaceFirst("^run\\.", "");
        if (job.overrides().containsKey(key))
            return new InputException(root.file() + ", " + Overrides.flag(key), fault.reason());
        Node nearest = root;
        for (String part : fault.place().split("\\.", fault.place().startsWith("observables") ? 2 : -1)) {
            Node child = nearest.isTable()
                    ? nearest.entries().getOrDefault(part, nearest.find(part).orElse(null))
                    : null;
            // The members of a map are named after it.
            if (child == null && nearest.isTable())
                child = nearest.entries().get(part.replaceFirst("\\[[-\\d,]++]$", ""));
            if (child == null) break;
            nearest = child;
        }
        String reason = (fault.place() + ": " + fault.reason()).replaceAll("\\p{Cntrl}", " ");
        return nearest.file().equals(root.file())
                ? new InputException(root.file(), nearest.line(), reason)
                : new InputException(root.file() + ", " + nearest.file(), reason);
    }

    /** Runs library code on this problem, with its complaints located in the file. */
    public <T> T located(Supplier<T> action) {
        try {
            return action.get();
        } catch (ProblemException e) {
            throw locate(e);
        }
    }

    public Job job() {
        return job;
    }

    public String text() {
        return text;
    }

    public Problem problem() {
        return problem;
    }

    /** Where the result with this name lies. */
    public Label label(String result) {
        Label own = labels.get(result);
        if (own != null) return own;
        Label whole = labels.get(result.replaceFirst("\\.(re|im)$", ""));
        return whole == null ? Label.plain(result) : whole.of(result);
    }

    public Settings settings() {
        return settings;
    }

    /** The settings as the file and the flags give them, before a molecule's choice of expansion. */
    public Settings writtenSettings() {
        return written;
    }

    /** The expansion that is meant, whether or not the method has a use for it. Checkpoints hash it. */
    public Expansion expansion() {
        return expansion;
    }

    /** The choices that were made in reading the files. */
    public List<String> notes() {
        return List.copyOf(remarks.notes);
    }

    /** The signs that a file does not say what was meant. */
    public List<String> warnings() {
        return List.copyOf(remarks.warnings);
    }

    /** The notes and the warnings, and then these, each once. */
    public List<String> remarksAnd(List<String> more) {
        return Stream.of(notes(), warnings(), more)
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The physics as one line, which comments, layout and the order of keys do not change. Checkpoints hash it, so it is fixed. */
    public String canonical() {
        Stream<String> observables = root.get("observables").entries().entrySet().stream()
                .map(entry -> entry.getKey() + "=" + canonical(entry.getValue()));
        return canonical(root.get("model"))
                + root.find("state").map(ProblemFile::canonical).orElse("")
                + observables.collect(Collectors.joining(";"))
                + String.join(";", remarks.corrections);
    }

    private static String canonical(Node node) {
        if (node.isList())
            return node.items().stream().map(ProblemFile::canonical).collect(Collectors.joining(",", "[", "]"));
        if (node.isTable()) {
            return node.entries().entrySet().stream()
                    .map(entry -> Node.normalised(entry.getKey()) + "=" + canonical(entry.getValue()))
                    .sorted()
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (node.value() instanceof Double number && Double.isFinite(number))
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        return node.value().toString();
    }
}
