package dev.ettore.cli.bench;

import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Measures in fresh JVMs, because the JIT compiles a little differently in each, and one alone would hide that spread. */
public final class Forks {
    private Forks() {}

    public static List<SamplerSpeed> measure(String mainClass, int forks) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass, "bench", "--in-process"));
        List<Node> documents = new ArrayList<>();
        for (int fork = 0; fork < forks; fork++) {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String json = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0)
                throw new IOException("a benchmark process ended with status " + process.exitValue());
            documents.add(JsonReader.read("the benchmark's output", json));
        }
        return SamplerSpeed.pooled(documents);
    }
}
