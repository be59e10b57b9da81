package dev.ettore.cli;

import dev.ettore.files.InputException;
import dev.ettore.files.run.AtomicFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ettore init}. */
@Command(name = "init", description = "Write a commented problem file to start from.")
final class InitCommand implements Callable<Integer> {
    static final List<String> KINDS = List.of(
            "hubbard", "t-v", "kitaev", "operator", "fcidump", "wannier", "drive", "infinite", "spectrum", "kinetic");

    static final class Kinds implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return KINDS.iterator();
        }
    }

    @Parameters(
            index = "0",
            paramLabel = "KIND",
            completionCandidates = Kinds.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    private String kind;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The new file (default KIND.toml), or - for standard output.")
    private @Nullable Path file;

    @Mixin
    private Console console = new Console();

    @Override
    public Integer call() throws IOException {
        String name = kind.toLowerCase(Locale.ROOT);
        if (!KINDS.contains(name))
            throw new InputException("init", "the kind must be one of " + String.join(", ", KINDS));
        String own = Resources.text("templates/" + name + ".toml");
        String text = own.contains("\n[run]") ? own : own + "\n" + Resources.text("templates/run.toml");
        Path target = Objects.requireNonNullElse(file, Path.of(name + ".toml"));
        if (target.toString().equals("-")) {
            console.print(text);
            return 0;
        }
        if (Files.exists(target))
            throw new InputException(target.toString(), "the file exists already, and was left as it is");
        AtomicFile.requireWritable(target, List.of());
        OutputOptions.write(target, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
        console.note("wrote " + target + "; edit it, and then: ettore run " + target);
        return 0;
    }
}
