package dev.ettore;

import dev.ettore.numeric.pool.Pool;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Holds the errors of the method kinetic against exact answers, for {@code ci/check-coverage}. Its arguments are the number of problems and the first seed. */
final class KineticSweep {
    private static final double LEAST_COVERAGE = 0.95;

    /** Bars as wide as the range would cover anything. */
    private static final double MOST_MEDIAN = 10;

    private static final double LEAST_CONVERGED = 0.7;

    /** Values that a symmetry fixes have no error to compare with. */
    private static final double ROUNDING = 1e-8;

    /** The target is one that any bar meets, so a result converges unless it is outside the calibrated range. */
    private record Outcome(List<String> features, boolean converged, double error, double miss) {}

    private KineticSweep() {}

    public static void main(String[] arguments) {
        long first = arguments.length > 1 ? Long.parseLong(arguments[1]) : 0;
        List<Outcome> outcomes = Collections.synchronizedList(new ArrayList<>());
        new Pool(Runtime.getRuntime().availableProcessors())
                .forEach(Integer.parseInt(arguments[0]), (_, i) -> outcomes.addAll(run(first + i)));
        Map<String, List<Outcome>> byFeature = new TreeMap<>();
        for (Outcome outcome : outcomes)
            outcome.features.forEach(feature ->
                    byFeature.computeIfAbsent(feature, _ -> new ArrayList<>()).add(outcome));
        System.out.println("feature       results  converged  covered  worst miss  median error / miss");
        byFeature.forEach(KineticSweep::report);
        System.exit(report("all", outcomes) ? 0 : 1);
    }

    private static boolean report(String feature, List<Outcome> outcomes) {
        List<Outcome> converged = outcomes.stream().filter(Outcome::converged).toList();
        double[] ratios = converged.stream()
                .filter(outcome -> outcome.miss > ROUNDING)
                .mapToDouble(outcome -> outcome.error / outcome.miss)
                .sorted()
                .toArray();
        double covered =
                (double) Arrays.stream(ratios).filter(ratio -> ratio >= 1).count() / ratios.length;
        double median = ratios.length == 0 ? Double.NaN : ratios[ratios.length / 2];
        double share = (double) converged.size() / outcomes.size();
        System.out.printf(
                Locale.ROOT,
                "%-12s %8d  %8.1f%%  %6.1f%%  %10.2f  %6.1f%n",
                feature,
                outcomes.size(),
                100 * share,
                100 * covered,
                ratios.length == 0 ? 0 : 1 / ratios[0],
                median);
        return covered >= LEAST_COVERAGE && median <= MOST_MEDIAN && share >= LEAST_CONVERGED;
    }

    private static List<Outcome> run(long seed) {
        KineticCase drawn = KineticCase.draw(seed);
        List<Estimate> found = Runs.of(drawn.problem(), drawn.settings().withThreads(1));
        List<Estimate> exact = drawn.exact();
        return IntStream.range(0, found.size())
                .mapToObj(i -> {
                    Estimate e = found.get(i);
                    double miss = Math.abs(e.value() - exact.get(i).value());
                    if (Boolean.getBoolean("verbose") && e.converged() && miss > e.error() + ROUNDING)
                        System.out.println(
                                "seed " + seed + " misses " + exact.get(i).value() + ": " + e);
                    return new Outcome(
                            List.of(drawn.family(), e.observable().replaceFirst("\\..*", "")),
                            e.converged(),
                            e.error(),
                            miss);
                })
                .toList();
    }
}
