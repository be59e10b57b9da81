package dev.ettore.cli.bench;

import dev.ettore.cli.output.Columns;
import dev.ettore.cli.output.Json;
import java.util.List;

/** What {@code ettore bench} prints. */
public record BenchReport(List<SamplerSpeed> samplers, List<TimeToError> runs) {
    public String json() {
        return Json.write(Json.object(
                "format",
                1,
                "machine",
                Machine.describe(),
                "samplers",
                samplers.stream().map(SamplerSpeed::toJson).toList(),
                "runs",
                runs.stream()
                        .map(run -> Json.object(
                                "workload",
                                run.workload(),
                                "error",
                                run.target(),
                                "seconds",
                                run.seconds(),
                                "samples",
                                run.samples(),
                                "converged",
                                run.converged()))
                        .toList()));
    }

    public String table() {
        Columns speeds =
                new Columns(List.of("sampler, order 4, one core", "samples/s", "variance", "variance x time (s)"));
        for (SamplerSpeed one : samplers) {
            double rate = SamplerSpeed.mean(one.rates());
            double variance = SamplerSpeed.mean(one.variances());
            speeds.add(List.of(
                    one.name(),
                    Columns.number(rate, 3),
                    Columns.number(variance, 3),
                    Columns.number(variance / rate, 3)));
        }
        Columns times =
                new Columns(List.of("workload, all cores", "error", "seconds", "samples", "samples/s", "status"));
        for (TimeToError run : runs) {
            times.add(List.of(
                    run.workload(),
                    Columns.number(run.target(), 2),
                    Columns.number(run.seconds(), 3),
                    Long.toString(run.samples()),
                    Columns.number(run.samples() / run.seconds(), 3),
                    run.converged() ? "converged" : "NOT CONVERGED"));
        }
        return Machine.table() + "\n" + speeds + (runs.isEmpty() ? "" : "\n" + times);
    }
}
