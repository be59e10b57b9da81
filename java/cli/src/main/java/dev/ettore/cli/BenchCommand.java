package dev.ettore.cli;

import dev.ettore.cli.bench.BenchReport;
import dev.ettore.cli.bench.Forks;
import dev.ettore.cli.bench.Gate;
import dev.ettore.cli.bench.SamplerSpeed;
import dev.ettore.cli.bench.Throughput;
import dev.ettore.cli.bench.TimeToError;
import dev.ettore.cli.output.Json;
import dev.ettore.files.InputException;
import dev.ettore.files.text.JsonReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ettore bench}. */
@Command(
        name = "bench",
        description = "Measure throughput and time to error, or gate on a baseline.",
        sortOptions = false)
final class BenchCommand implements Callable<Integer> {
    @Option(names = "--json", description = "Print JSON, which can serve as a baseline.")
    private boolean json;

    @Option(names = "--quick", description = "Measure the samplers only, which is all that the gate compares.")
    private boolean quick;

    @Option(names = "--forks", paramLabel = "N", description = "The fresh JVMs to measure the samplers in (default 4).")
    private int forks = 4;

    @Option(
            names = "--baseline",
            paramLabel = "FILE",
            arity = "1..*",
            description = "Compare with earlier JSON, and exit with 1 on a real loss.")
    private List<Path> baselines = new ArrayList<>();

    @Option(
            names = "--candidate",
            paramLabel = "FILE",
            arity = "1..*",
            description = "Compare this JSON with the baseline, in place of measuring.")
    private List<Path> candidates = new ArrayList<>();

    @Option(names = "--in-process", hidden = true)
    private boolean inProcess;

    @Mixin
    private Console console = new Console();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (forks < 1 || forks > 100) throw new InputException("--forks", "it must be from 1 to 100");
        if (inProcess) {
            console.print(Json.write(Json.object(
                    "format",
                    1,
                    "samplers",
                    Throughput.measure().stream().map(SamplerSpeed::toJson).toList())));
            return 0;
        }
        if (baselines.isEmpty()) {
            if (!candidates.isEmpty()) throw new InputException("--candidate", "it needs --baseline");
            BenchReport report = new BenchReport(
                    Forks.measure(Main.class.getName(), forks), quick ? List.of() : TimeToError.measureAll());
            console.print(json ? report.json() : report.table());
            return 0;
        }
        List<SamplerSpeed> before = read(baselines);
        Gate gate =
                new Gate(before, candidates.isEmpty() ? Forks.measure(Main.class.getName(), forks) : read(candidates));
        console.print(json ? gate.json() : gate.table());
        return gate.passes() ? 0 : Main.FAILED;
    }

    private static List<SamplerSpeed> read(List<Path> files) {
        return SamplerSpeed.pooled(files.stream().map(JsonReader::read).toList());
    }
}
