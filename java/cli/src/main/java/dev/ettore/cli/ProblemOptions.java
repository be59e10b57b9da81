package dev.ettore.cli;

import dev.ettore.files.InputException;
import dev.ettore.files.ProblemFile;
import dev.ettore.files.run.TimedProblem;
import dev.ettore.files.tables.Overrides;
import dev.ettore.files.text.Sources;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The problem file, and the flags that override its keys. They stay text, so that the file's reader checks them. */
final class ProblemOptions {
    @Parameters(paramLabel = "FILE", description = "The problem, in TOML or JSON, or - for standard input.")
    private Path file;

    private final Map<String, String> overrides = new HashMap<>();

    @Option(names = "--times", paramLabel = "T", order = -22, description = "The times: 0.5,1,2 or FROM:TO:STEP.")
    void times(String value) {
        overrides.put("times", value);
    }

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            order = -21,
            description = "Set any key, such as model.interaction=2. It can be repeated.")
    private Map<String, String> keys = new HashMap<>();

    @Option(
            names = "--method",
            paramLabel = "M",
            order = -20,
            description = "summed, monomial, exact, propagation or kinetic.")
    void method(String value) {
        overrides.put("method", value);
    }

    @Option(names = "--error", paramLabel = "E", order = -19, description = "The target error.")
    void error(String value) {
        overrides.put("error", value);
    }

    @Option(names = "--seed", paramLabel = "S", order = -18, description = "The random seed.")
    void seed(String value) {
        overrides.put("seed", value);
    }

    @Option(names = "--threads", paramLabel = "N", order = -17, description = "The number of workers.")
    void threads(String value) {
        overrides.put("threads", value);
    }

    @Option(names = "--order", paramLabel = "K", order = -16, description = "Fix the highest order.")
    void order(String value) {
        overrides.put("order", value);
    }

    @Option(names = "--samples", paramLabel = "N", order = -15, description = "Fix the samples of each order.")
    void samples(String value) {
        overrides.put("samples", value);
    }

    @Option(names = "--max-seconds", paramLabel = "S", order = -14, description = "Stop after this long.")
    void maxSeconds(String value) {
        overrides.put("max_seconds", value);
    }

    @Option(names = "--expansion", paramLabel = "X", order = -13, description = "auto, plain or mean-field.")
    void expansion(String value) {
        overrides.put("expansion", value);
    }

    @Option(
            names = "--realizations",
            paramLabel = "N",
            order = -12,
            description = "Average over this many realizations of the disorder.")
    void realizations(String value) {
        overrides.put("realizations", value);
    }

    @Option(names = "--resum", order = -11, description = "Add a Pade resummation where it is stable.")
    void resum(boolean on) {
        if (on) overrides.put("resum", "true");
    }

    @Option(names = "--certified", order = -10, description = "Give a proved error, or refuse.")
    void certified(boolean on) {
        if (on) overrides.put("certified", "true");
    }

    @Option(names = "--delta", paramLabel = "D", order = -9, description = "The failure probability of a proof.")
    void delta(String value) {
        overrides.put("delta", value);
    }

    /** For a command that sets this key itself, and refuses a flag that says otherwise. */
    void insist(String key, String value, String why) {
        if (!overrides.computeIfAbsent(key, _ -> value).equalsIgnoreCase(value))
            throw new InputException("--" + key, why);
    }

    ProblemFile read(Console console) {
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
