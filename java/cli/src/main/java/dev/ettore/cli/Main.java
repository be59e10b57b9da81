package dev.ettore.cli;

import dev.ettore.Ettore;
import dev.ettore.files.InputException;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.memory.MemoryLimit;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line. Exit status: 0 converged, 2 bad input, 3 not converged, 1 anything else. */
@Command(
        name = "ettore",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        description = "Real-time dynamics of weakly interacting fermions, with error bars.",
        footer = "%nExit status: 0 converged, 2 bad input, 3 not converged, 1 anything else.")
public final class Main {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int NOT_CONVERGED = 3;

    private static final List<Class<?>> SUBCOMMANDS = List.of(
            RunCommand.class,
            CompareCommand.class,
            InitCommand.class,
            CheckCommand.class,
            ShowCommand.class,
            CertifyCommand.class,
            OperatorCommand.class,
            MergeCommand.class,
            BenchCommand.class,
            InfoCommand.class,
            SchemaCommand.class,
            CompletionCommand.class,
            ServeCommand.class);

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"ettore " + Ettore.version()};
        }
    }

    Main() {}

    public static void main(String[] args) {
        VectorModule.load();
        launch(new Main(), args);
    }

    /** Runs a command as the whole process. */
    public static void launch(Object command, String[] args) {
        Locale.setDefault(Locale.ROOT);
        System.setProperty("java.awt.headless", "true");
        PrintWriter out = new PrintWriter(new OutputStreamWriter(
                new java.io.FileOutputStream(java.io.FileDescriptor.out), StandardCharsets.UTF_8));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
        Interruption.runAndExit(() -> execute(command, args, out, err));
    }

    static int execute(Object command, String[] args, PrintWriter out, PrintWriter err) {
        CommandLine line = parser(command, args).setOut(out).setErr(err).setExpandAtFiles(false);
        line.setParameterExceptionHandler((e, _) -> {
            err.println("ettore: " + e.getMessage());
            if (!CommandLine.UnmatchedArgumentException.printSuggestions(e, err))
                err.println("See " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
            return BAD_INPUT;
        });
        line.setExecutionExceptionHandler((e, _, _) -> report(e, err));
        int status;
        try {
            status = line.execute(args);
        } catch (OutOfMemoryError e) {
            status = report(e, err);
        }
        if (out.checkError()) status = report(new IOException("standard output could not be written"), err);
        err.flush();
        return status;
    }

    /** Reading a subcommand's options takes time, so the others are left out where the arguments name one. */
    static CommandLine parser(Object command, String... args) {
        CommandLine line = new CommandLine(command);
        if (!(command instanceof Main)) return line;
        List<Class<?>> named = SUBCOMMANDS.stream()
                .filter(type -> args.length > 0
                        && Objects.requireNonNull(type.getAnnotation(Command.class))
                                .name()
                                .equals(args[0]))
                .toList();
        (named.isEmpty() ? SUBCOMMANDS : named).forEach(line::addSubcommand);
        return line;
    }

    /** The one sentence that a user is shown. */
    static String sentence(Throwable failure) {
        return switch (failure) {
            case InputException _, ProblemException _, IOException _ -> String.valueOf(failure.getMessage());
            case CancellationException _ -> "not converged: " + failure.getMessage();
            case OutOfMemoryError _ -> MemoryLimit.heapIsFull().reason();
            default -> "internal error: " + failure + "; ETTORE_JAVA_OPTS=-Dettore.trace=true shows where";
        };
    }

    private static int report(Throwable failure, PrintWriter err) {
        err.println("ettore: " + sentence(failure));
        if (Boolean.getBoolean("ettore.trace")) failure.printStackTrace(err);
        return status(failure);
    }

    static int status(Throwable failure) {
        if (failure instanceof CancellationException) return NOT_CONVERGED;
        return failure instanceof InputException
                        || failure instanceof ProblemException
                        || failure instanceof OutOfMemoryError
                ? BAD_INPUT
                : FAILED;
    }
}
