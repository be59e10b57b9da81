package dev.ettore.files;

import dev.ettore.files.run.Checkpoint;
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
import dev.ettore.files.text.Sources;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Label;
import dev.ettore.problem.Method;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A problem file, read: TOML, or JSON of the same shape. {@link FileRun} runs it as the command does.
 *
 * <p>Overrides are text, as on the command line: a key of {@code [run]} under its own name, such as {@code error}, and any other under its
 * dotted path, such as {@code model.interaction}. Reading throws {@link InputException} for bad input, and {@link CancellationException} if it
 * is cancelled or outlasts the file's own {@code max_seconds}.
 */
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
    /** The one that is meant, whether or not the method has a use for it. */
    private final Expansion expansion;

    private final double readingSeconds;

    /** The files that it names are found beside it. */
    public static ProblemFile read(Path file) {
        return read(file, Map.of());
    }

    /** The same with some keys overridden. */
    public static ProblemFile read(Path file, Map<String, String> overrides) {
        return read(file.toString(), Map.of(), overrides, () -> false);
    }

    /** From its text. The files that it names are found in the working folder. */
    public static ProblemFile parse(String text) {
        return read("the problem", Map.of("", text.getBytes(StandardCharsets.UTF_8)), Map.of(), () -> false);
    }

    /**
     * The problem file at the path {@code name}.
     *
     * @param contents stand in for files on the disk, each under the name that the problem file uses for it, and that itself under ""
     */
    public static ProblemFile read(
            String name, Map<String, byte[]> contents, Map<String, String> overrides, BooleanSupplier cancelled) {
        return read(new Job(Sources.given(name, contents), Overrides.of(overrides)), cancelled);
    }

    /** The limit is in the problem file, so it takes hold before the larger files that this names are read. */
    static ProblemFile read(Job job, BooleanSupplier cancelled) {
        long start = System.nanoTime();
        Deadline unlimited = new Deadline(start, Double.POSITIVE_INFINITY, cancelled);
        try {
            ProblemDocument document = unlimited.withGrace().await(() -> ProblemDocument.read(job));
            Deadline limited = new Deadline(start, document.maxSeconds(), cancelled);
            return limited.withGrace().await(() -> new ProblemFile(document, limited));
        } catch (CancellationException stopped) {
            throw new CancellationException(
                    unlimited.reason("time ran out while the files were read; raise max_seconds"));
        }
    }

    private ProblemFile(ProblemDocument document, Deadline clock) {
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
        readingSeconds = clock.elapsed();
    }

    private InputException locate(ProblemException fault) {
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

    /** Runs library code on this problem, and turns a {@link ProblemException} into an {@link InputException} that names its line or override. */
    public <T> T located(Supplier<T> action) {
        try {
            return action.get();
        } catch (ProblemException e) {
            throw locate(e);
        }
    }

    Job job() {
        return job;
    }

    /** The problem file's path, or what stands for it in messages. */
    public String name() {
        return job.sources().main();
    }

    /** The problem file's own text. */
    public String text() {
        return text;
    }

    /** All files that were read, from which another machine can read the same problem. The arrays must not be changed. */
    public Map<String, byte[]> contents() {
        return job.sources().files();
    }

    /** Where those files are. */
    public List<Path> paths() {
        return contents().keySet().stream().map(job.sources()::path).toList();
    }

    /** The overrides, in a form that {@link #read} takes back: a dotted path has "set " in front. */
    public Map<String, String> overrides() {
        return job.overrides();
    }

    /** How long the reading took. A {@link FileRun} counts it towards the time limit. */
    public double readingSeconds() {
        return readingSeconds;
    }

    public Problem problem() {
        return problem;
    }

    /** Where the result with this name lies. */
    public Label label(String result) {
        Label own = labels.get(result);
        if (own != null) return own;
        Label whole = labels.get(result.replaceFirst("\\.(re|im)$", ""));
        return whole == null
                ? Label.plain(result)
                : new Label(result, whole.cell(), whole.inCell(), whole.k(), whole.line());
    }

    public Settings settings() {
        return settings;
    }

    /** The settings as the file and the flags give them, before a molecule's choice of expansion. */
    public Settings writtenSettings() {
        return written;
    }

    /** The choices that were made in reading the files. */
    public List<String> notes() {
        return List.copyOf(remarks.notes);
    }

    /** The signs that a file does not say what was meant. */
    public List<String> warnings() {
        return List.copyOf(remarks.warnings);
    }

    /** Covers all that the samples depend on. A whole run may change its error, order and samples; shards must agree on them. */
    String fingerprint(boolean sharded) {
        Settings s = settings;
        List<Object> run =
                List.of(s.times(), s.seed(), s.method(), expansion, s.realizations(), s.couplings(), s.certified());
        List<Object> plan = List.of(s.error(), s.order().orElse(-1), s.samples().orElse(-1));
        return Checkpoint.fingerprint(canonical() + run + (sharded ? plan : ""), job.sources());
    }

    /** The physics as one line, which comments, layout and the order of keys do not change. Checkpoints hash it, so it is fixed. */
    private String canonical() {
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
