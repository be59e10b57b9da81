package dev.ettore.cli;

import dev.ettore.cli.output.Columns;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Standard output, which carries the result and nothing else, and standard error, which carries the rest. */
@Command
final class Console {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    void print(String text) {
        spec.commandLine().getOut().print(text);
        spec.commandLine().getOut().flush();
    }

    PrintWriter err() {
        return spec.commandLine().getErr();
    }

    void note(String text) {
        err().println("ettore: " + Columns.printable(text));
    }

    void warn(String text) {
        note("warning: " + text);
    }
}
