package dev.ettore.cli.bench;

import dev.ettore.cli.output.Columns;
import dev.ettore.cli.output.Json;
import dev.ettore.files.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;

/** Compares two sets of measurements as ratios with 95% intervals, where above 1 is better. */
public final class Gate {
    /** A loss is real when it is larger than this, and its interval leaves out 1. */
    private static final double TOLERATED = 0.9;

    private record Ratio(String sampler, String measure, double value, double low, double high) {
        boolean isLoss() {
            return value < TOLERATED && high < 1;
        }
    }

    /** The mean of some logarithms, and its variance. */
    private record LogMean(double mean, double variance) {
        static LogMean of(List<Double> values) {
            double mean = values.stream().mapToDouble(Math::log).average().orElseThrow();
            double squares = values.stream()
                    .mapToDouble(value -> Math.pow(Math.log(value) - mean, 2))
                    .sum();
            return new LogMean(mean, squares / values.size() / (values.size() - 1));
        }
    }

    private final List<Ratio> ratios = new ArrayList<>();

    public Gate(List<SamplerSpeed> baseline, List<SamplerSpeed> candidate) {
        for (SamplerSpeed before : baseline) {
            candidate.stream()
                    .filter(after -> after.name().equals(before.name()))
                    .forEach(after -> compare(before, after));
        }
        if (ratios.isEmpty()) throw new InputException("--baseline", "it has no sampler in common with this release");
    }

    private void compare(SamplerSpeed before, SamplerSpeed after) {
        int streams = Math.min(before.variances().size(), after.variances().size());
        if (Math.min(Math.min(before.relatives().size(), after.relatives().size()), streams) < 2)
            throw new InputException("--baseline", "an interval needs at least 2 forks on each side");
        LogMean old = LogMean.of(before.relatives());
        LogMean now = LogMean.of(after.relatives());
        LogMean noise = LogMean.of(IntStream.range(0, streams)
                .mapToObj(i -> before.variances().get(i) / after.variances().get(i))
                .toList());
        double student = new TDistribution(
                        before.relatives().size() + after.relatives().size() - 2)
                .inverseCumulativeProbability(0.975);
        add(before.name(), "throughput", now.mean - old.mean, student * Math.sqrt(old.variance + now.variance));
        add(
                before.name(),
                "1 / (variance x time)",
                now.mean - old.mean + noise.mean,
                student * Math.sqrt(old.variance + now.variance + noise.variance));
    }

    private void add(String sampler, String measure, double logarithm, double halfWidth) {
        ratios.add(new Ratio(
                sampler,
                measure,
                Math.exp(logarithm),
                Math.exp(logarithm - halfWidth),
                Math.exp(logarithm + halfWidth)));
    }

    public boolean passes() {
        return ratios.stream().noneMatch(Ratio::isLoss);
    }

    public String table() {
        Columns table = new Columns(List.of("sampler", "measure", "now / baseline", "95% interval", "verdict"));
        for (Ratio r : ratios)
            table.add(List.of(
                    r.sampler,
                    r.measure,
                    Columns.number(r.value, 3),
                    Columns.number(r.low, 3) + " to " + Columns.number(r.high, 3),
                    r.isLoss() ? "LOSS" : "ok"));
        return table.toString();
    }

    public String json() {
        return Json.write(Json.object(
                "format",
                1,
                "passed",
                passes(),
                "ratios",
                ratios.stream()
                        .map(r -> Json.object(
                                "sampler",
                                r.sampler,
                                "measure",
                                r.measure,
                                "ratio",
                                r.value,
                                "low",
                                r.low,
                                "high",
                                r.high,
                                "loss",
                                r.isLoss()))
                        .toList()));
    }
}
