package dev.ettore.files.tables;

import dev.ettore.files.InputException;
import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Sources;
import dev.ettore.files.text.TomlReader;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** A problem file that is parsed, but whose tables and other files are not yet read. */
public final class ProblemDocument {
    public final Job job;
    public final String text;
    public final Node root;
    public final Remarks remarks = new Remarks();

    private ProblemDocument(Job job) {
        this.job = job;
        String file = job.sources().main();
        text = job.sources().text("", Sources.PROBLEM_BYTES, remarks::note);
        boolean json = text.stripLeading().startsWith("{")
                || file.toLowerCase(Locale.ROOT).endsWith(".json");
        Consumer<String> nulls =
                path -> remarks.warn(path.replaceAll("\\p{Cntrl}", " ") + " is null, so it counts as left out");
        root = Overrides.applied(
                        json ? JsonReader.read(file, text, nulls) : TomlReader.read(file, text), job.overrides())
                .only(List.of("model", "state", "observables", "run", "$schema"));
    }

    public static ProblemDocument read(Job job) {
        return new ProblemDocument(job);
    }

    /** The time limit. A bad one counts as none here, and is refused when the tables are read. */
    public double maxSeconds() {
        try {
            Settings defaults = Settings.at(0);
            return run().find("max_seconds")
                    .map(node -> defaults.withMaxSeconds(node.number()))
                    .orElse(defaults)
                    .maxSeconds();
        } catch (InputException | ProblemException e) {
            return Double.POSITIVE_INFINITY;
        }
    }

    /** {@code [run]}, with the flags in place of its keys. */
    public Node run() {
        Map<String, Node> flags = Overrides.ofRun(job.overrides());
        Node run = (flags.containsKey("times") && root.find("run").isEmpty()
                        ? new Node(Map.of(), root.file(), 0, "")
                        : root.get("run"))
                .only(RunReader.KEYS);
        return run.overriddenBy(new Node(flags, run.file(), run.line(), run.path()));
    }
}
