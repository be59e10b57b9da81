package dev.ettore.cli;

import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.run.TimedProblem;
import dev.ettore.files.tables.Overrides;
import dev.ettore.files.text.Sources;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The problem file, and the flags that override its keys. They stay text, so that the file's reader checks them. */
final class ProblemOptions {
    @Parameters(paramLabel = "FILE", description = "The problem, in TOML or JSON, or - for standard input.")
    private Path file;

    /** The place in the help of the first flag, which puts them all before a command's own. */
    private static final int FIRST = -40;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            order = FIRST + 1,
            description = "Set any key, such as model.interaction=2. It can be repeated.")
    private Map<String, String> keys = new HashMap<>();

    /** By the key of {@code [run]} that each stands for. */
    private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

    @Spec
    void addFlags(CommandSpec spec) {
        flag("times", "T", "The times: 0.5,1,2 or FROM:TO:STEP.");
        flag("method", "M", "summed, monomial, exact, propagation or kinetic.");
        flag("error", "E", "The target error.");
        flag("seed", "S", "The random seed.");
        flag("threads", "N", "The number of workers.");
        flag("order", "K", "Fix the highest order.");
        flag("samples", "N", "Fix the samples of each order.");
        flag("max_seconds", "S", "Stop after this long.");
        flag("expansion", "X", "auto, plain or mean-field.");
        flag("realizations", "N", "Average over this many realizations of the disorder.");
        flag("resum", "", "Add a Pade resummation where it is stable.");
        flag("certified", "", "Give a proved error, or refuse.");
        flag("delta", "D", "The failure probability of a proof.");
        flags.values().forEach(spec::addOption);
    }

    /** One without a label is a switch. */
    private void flag(String key, String label, String description) {
        OptionSpec.Builder flag = OptionSpec.builder(Overrides.flag(key))
                .type(label.isEmpty() ? boolean.class : String.class)
                .paramLabel(label)
                .description(description)
                .order(FIRST + 2 * flags.size());
        flags.put(key, flag.build());
    }

    /** For a command that sets this key itself, and refuses a flag that says otherwise. */
    void insist(String key, String value, String why) {
        OptionSpec flag = Objects.requireNonNull(flags.get(key));
        String given = flag.getValue();
        if (given == null) flag.setValue(value);
        else if (!given.equalsIgnoreCase(value)) throw new InputException(flag.longestName(), why);
    }

    ProblemFile read(Console console) {
        Map<String, String> overrides = new HashMap<>();
        flags.forEach((key, flag) -> {
            Object given = flag.getValue();
            if (given != null && !given.equals(false)) overrides.put(key, given.toString());
        });
        keys.forEach((key, value) -> overrides.put(Overrides.SET + key.strip(), value));
        boolean isPiped = file.toString().equals("-");
        Map<String, byte[]> contents = isPiped ? Map.of("", Sources.piped(System.in)) : Map.of();
        ProblemFile read = ProblemFile.read(
                isPiped ? "standard input" : file.toString(), contents, overrides, Interruption.watch());
        console.remarkOn(read);
        return read;
    }

    TimedProblem load(Console console) {
        return TimedProblem.of(read(console), Interruption.watch());
    }
}
