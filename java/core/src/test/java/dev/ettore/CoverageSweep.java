package dev.ettore;

import dev.ettore.numeric.pool.Pool;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * Holds the error bars of seeded problems against exact answers, for {@code ci/check-coverage}. Its arguments are the number
 * of problems and the first seed.
 */
final class CoverageSweep {
    private static final double LEAST_COVERAGE = 0.95;
    private static final double WORST_MISS = 3;

    /** Bars as wide as the range would cover anything, so most results must converge too. */
    private static final double LEAST_CONVERGED = 0.6;

    private static final double ORACLE_ROUNDING = 2e-9;

    /** Each problem counts once, with the share of its results that are covered or converged. */
    private record Outcome(
            long seed, List<String> features, double covered, double converged, double worstMiss, double seconds) {}

    private CoverageSweep() {}

    public static void main(String[] arguments) {
        long first = arguments.length > 1 ? Long.parseLong(arguments[1]) : 0;
        Outcome[] outcomes = new Outcome[Integer.parseInt(arguments[0])];
        new Pool(Runtime.getRuntime().availableProcessors()).forEach(outcomes.length, (_, i) -> {
            try {
                outcomes[i] = run(first + i);
            } catch (RuntimeException e) {
                throw new IllegalStateException("seed " + (first + i), e);
            }
        });
        Map<String, List<Outcome>> byFeature = new TreeMap<>();
        for (Outcome outcome : outcomes)
            outcome.features.forEach(feature ->
                    byFeature.computeIfAbsent(feature, _ -> new ArrayList<>()).add(outcome));
        System.out.println("feature      problems  covered  converged  worst miss  seconds");
        long failed = byFeature.entrySet().stream()
                .filter(entry -> !report(entry.getKey(), entry.getValue()))
                .count();
        System.exit(failed == 0 ? 0 : 1);
    }

    private static boolean report(String feature, List<Outcome> outcomes) {
        double covered =
                outcomes.stream().mapToDouble(Outcome::covered).average().orElseThrow();
        double converged =
                outcomes.stream().mapToDouble(Outcome::converged).average().orElseThrow();
        Outcome worst = Collections.max(outcomes, Comparator.comparingDouble(Outcome::worstMiss));
        // In a short sweep one miss, which an honest bar is bound to have, would be more than 5% of a rare feature.
        boolean covers = covered >= Math.min(LEAST_COVERAGE, 1 - 1.5 / outcomes.size());
        boolean passes = covers && converged >= LEAST_CONVERGED && worst.worstMiss < WORST_MISS;
        System.out.printf(
                Locale.ROOT,
                "%-12s %8d  %6.1f%%  %8.1f%%  %10.2f  %7.0f%s%n",
                feature,
                outcomes.size(),
                100 * covered,
                100 * converged,
                worst.worstMiss,
                outcomes.stream().mapToDouble(Outcome::seconds).sum(),
                passes ? "" : "  FAILS; the worst is seed " + worst.seed);
        return passes;
    }

    private static Outcome run(long seed) {
        long start = System.nanoTime();
        SweepCase drawn = SweepCase.draw(seed);
        List<Estimate> found = Runs.of(drawn.problem(), drawn.settings().withThreads(1));
        double[] exact = drawn.exact().apply(found);
        double covered = 0;
        double converged = 0;
        double worst = 0;
        boolean shown = !Boolean.getBoolean("verbose");
        for (int i = 0; i < exact.length; i++) {
            Estimate e = found.get(i);
            double miss = Math.abs(e.value() - exact[i]) / (e.error() + ORACLE_ROUNDING);
            double resummedMiss = 0;
            if (e.resummation().isPresent())
                resummedMiss = Math.abs(e.resummation().get().value() - exact[i])
                        / (e.resummation().get().error() + ORACLE_ROUNDING);
            if (Math.max(miss, resummedMiss) <= 1) covered++;
            if (e.converged() || e.resummation().isPresent()) converged++;
            worst = Math.max(worst, Math.max(e.converged() ? miss : 0, resummedMiss));
            if (shown || Math.max(miss, resummedMiss) <= 1) continue;
            shown = true;
            System.out.println("seed " + seed + " " + drawn.features() + " target "
                    + drawn.settings().error() + " exact " + exact[i] + " " + e);
        }
        return new Outcome(
                seed,
                drawn.features(),
                covered / exact.length,
                converged / exact.length,
                worst,
                (System.nanoTime() - start) * 1e-9);
    }
}
