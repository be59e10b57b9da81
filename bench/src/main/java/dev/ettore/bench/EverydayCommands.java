package dev.ettore.bench;

import dev.ettore.cli.bench.Workloads;
import dev.ettore.cli.output.Columns;
import dev.ettore.files.text.JsonReader;
import dev.ettore.files.text.Node;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** The everyday problems as whole commands, beside an earlier release: {@code EverydayCommands LAUNCHER [EARLIER_LAUNCHER]}. */
public final class EverydayCommands {
    private static final Path FOLDER = Path.of("bench/workloads/everyday");
    private static final int SECONDS = 60;

    /** @param excess the largest error over the target */
    private record Outcome(double seconds, double excess, int results) {
        /** A run that does not finish is scaled by its error squared. */
        double timeToError() {
            return seconds * Math.max(1, excess * excess);
        }

        @Override
        public String toString() {
            return Columns.number(seconds, 3) + " s"
                    + (excess <= 1 ? "" : ", at " + Columns.number(excess, 3) + " times the target");
        }
    }

    private EverydayCommands() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Path root = Path.of(args[0]).toAbsolutePath().getParent();
        for (String launcher : args)
            new ProcessBuilder(launcher, "--version").inheritIO().start().waitFor();
        DoubleStream.Builder gains = DoubleStream.builder();
        for (String name : Workloads.EVERYDAY) {
            Path file = Objects.requireNonNull(root).resolve(FOLDER).resolve(name + ".toml");
            Outcome now = run(args[0], file);
            System.out.println(name + ": " + now);
            if (args.length == 1 || now.results > 1) continue;
            Outcome before = run(args[1], file);
            double gain = before.timeToError() / now.timeToError();
            gains.add(Math.log(gain));
            System.out.println("  earlier: " + before + "; gain " + Columns.number(gain, 3));
        }
        gains.build()
                .average()
                .ifPresent(mean ->
                        System.out.println("geometric mean of the gains: " + Columns.number(Math.exp(mean), 3)));
    }

    private static Outcome run(String launcher, Path file) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(
                        launcher, "run", file.toString(), "--json", "--max-seconds", Integer.toString(SECONDS))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String json = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        process.waitFor();
        double seconds = (System.nanoTime() - start) * 1e-9;
        Node report = JsonReader.read(file.toString(), json);
        List<Node> results = report.get("results").items();
        double error = results.stream()
                .mapToDouble(result -> result.get("error").number())
                .max()
                .orElseThrow();
        return new Outcome(seconds, error / report.get("target").number(), results.size());
    }
}
