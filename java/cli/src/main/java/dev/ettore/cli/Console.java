package dev.ettore.cli;

import dev.ettore.cli.output.Columns;
import dev.ettore.cli.output.ProgressBar;
import dev.ettore.files.ProblemFile;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Standard output, which carries the result and nothing else, and standard error, which carries the rest. */
@Command
final class Console {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    private final Set<String> said = new HashSet<>();

    void print(String text) {
        spec.commandLine().getOut().print(text);
        spec.commandLine().getOut().flush();
    }

    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    PrintWriter err() {
        return spec.commandLine().getErr();
    }

    void note(String text) {
        said.add(text);
        err().println("ettore: " + Columns.printable(text));
    }

    void remarkOn(ProblemFile file) {
        file.notes().forEach(this::note);
        file.warnings().forEach(this::warn);
    }

    /** It also tells a run of a signal. */
    ProgressBar progressBar(ProblemFile file) {
        return new ProgressBar(
                err(), Boolean.getBoolean("ettore.terminal"), file.settings().maxSeconds(), Interruption.watch());
    }

    /** A result repeats what was said while its files were read, which is not said again. */
    void warn(String text) {
        if (said.add(text)) note("warning: " + text);
    }
}
