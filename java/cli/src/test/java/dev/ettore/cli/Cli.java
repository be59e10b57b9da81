package dev.ettore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.cli.output.ReportJson;
import dev.ettore.files.text.JsonReader;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One command, run in this JVM, and what it printed. */
record Cli(int status, String out, String err) {
    static final Path ROOT = Path.of(System.getProperty("ettore.root"));
    static final Path RESOURCES = ROOT.resolve("java/cli/src/test/resources");

    static final String CHAIN = """
            # Néel
            [model]
            kind = "hubbard"
            size = [3]
            periodic = true
            interaction = 0.5
            potential = -1.0e-1

            [state]
            kind = "neel"

            [observables]
            density = "[0^ 0]"

            [run]
            times = [0.5]
            """;

    static Cli of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.execute(
                new Main(),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new),
                new PrintWriter(out),
                new PrintWriter(err));
        return new Cli(status, out.toString(), err.toString());
    }

    /** The command line of a process of its own, without the Vector module unless the options add it. */
    static ProcessBuilder process(List<String> options, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED"));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        Arrays.stream(arguments).map(Object::toString).forEach(command::add);
        return new ProcessBuilder(command);
    }

    static Cli finish(Process process) throws IOException, InterruptedException {
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Cli(process.waitFor(), out, err);
    }

    static Path write(Path folder, String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Estimate> run(Path file, Object... flags) {
        Cli cli = of(Stream.concat(Stream.of("run", file, "--json"), Arrays.stream(flags))
                .toArray());
        assertTrue(cli.status == 0 || cli.status == 3, cli.err);
        return cli.result().estimates();
    }

    static double[] exact(Path file) {
        return run(file, "--method", "exact").stream()
                .mapToDouble(Estimate::value)
                .toArray();
    }

    Result result() {
        return ReportJson.read(JsonReader.read("output", out)).result();
    }

    void assertRefused(String... parts) {
        assertEquals(2, status, err);
        assertEquals("", out);
        String last = err.lines().toList().getLast();
        assertFalse(err.contains("Exception") || err.contains("\tat "), err);
        for (String part : parts) assertTrue(last.contains(part), "'" + part + "' is not in: " + err);
    }
}
