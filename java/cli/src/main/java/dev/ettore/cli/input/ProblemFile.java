package dev.ettore.cli.input;

import dev.ettore.problem.Expansion;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A problem file, read: TOML, or JSON of the same shape. */
public final class ProblemFile {
    private final Job job;
    private final String text;
    private final Node root;
    private final Set<String> notes = new LinkedHashSet<>();
    private final Problem problem;
    private final Settings settings;

    ProblemFile(Job job) {
        this.job = job;
        String file = job.sources().main();
        text = job.sources().text("", Sources.PROBLEM_BYTES, notes::add);
        boolean json = text.stripLeading().startsWith("{")
                || file.toLowerCase(Locale.ROOT).endsWith(".json");
        root = (json ? JsonReader.read(file, text) : TomlReader.read(file, text))
                .only(List.of("model", "state", "observables", "run", "$schema"));
        Attachments attachments = new Attachments(job.sources(), notes::add);
        try {
            ModelReader.Loaded loaded = ModelReader.read(root.get("model"), attachments);
            Settings asked = RunReader.read(root.get("run").overriddenBy(flags(root.get("run"))));
            State state = loaded.molecule()
                    .filter(_ -> root.find("state").isEmpty())
                    .map(molecule -> molecule.reference(notes::add))
                    .orElseGet(() ->
                            new StateReader(root.get("model"), loaded.model(), attachments).read(root.get("state")));
            problem = new Problem(
                    loaded.model(), state, ObservableReader.read(root.get("observables"), loaded.model(), attachments));
            // A molecule is weakly interacting only around its mean field.
            settings = loaded.molecule().isPresent() && asked.expansion() == Expansion.AUTO
                    ? asked.withExpansion(Expansion.MEAN_FIELD)
                    : asked;
        } catch (ProblemException e) {
            throw locate(e);
        }
    }

    private Node flags(Node run) {
        run.only(RunReader.KEYS);
        Map<String, Node> flags = new TreeMap<>();
        job.overrides().forEach((key, given) -> {
            flags.put(key, new Node(typed(given), flag(key), 0, ""));
        });
        return new Node(flags, run.file(), run.line(), run.path());
    }

    /** A seed needs all 64 bits, which a double would lose. */
    private static Object typed(String text) {
        if (text.equals("true")) return true;
        return text.matches("-?\\d{1,19}") && new BigInteger(text).bitLength() < Long.SIZE ? Long.valueOf(text) : text;
    }

    private static String flag(String key) {
        return "--" + key.replace('_', '-');
    }

    /** The library's complaint, at the line or flag that it is about. */
    public InputException locate(ProblemException fault) {
        String key = fault.place().replaceFirst("^run\\.", "");
        if (job.overrides().containsKey(key)) return new InputException(root.file() + ", " + flag(key), fault.reason());
        Node nearest = root;
        for (String part : fault.place().split("\\.", fault.place().startsWith("observables") ? 2 : -1)) {
            Node child = nearest.isTable()
                    ? nearest.entries().getOrDefault(part, nearest.find(part).orElse(null))
                    : null;
            if (child == null) break;
            nearest = child;
        }
        return new InputException(
                root.file(), nearest.line(), (fault.place() + ": " + fault.reason()).replaceAll("\\p{Cntrl}", " "));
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

    public Settings settings() {
        return settings;
    }

    /** What the user should know about how the files were read. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** The physics as one line, which comments, layout and the order of keys do not change. Checkpoints hash it, so it is fixed. */
    public String canonical() {
        Stream<String> observables = root.get("observables").entries().entrySet().stream()
                .map(entry -> entry.getKey() + "=" + canonical(entry.getValue()));
        return canonical(root.get("model"))
                + root.find("state").map(ProblemFile::canonical).orElse("")
                + observables.collect(Collectors.joining(";"));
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
