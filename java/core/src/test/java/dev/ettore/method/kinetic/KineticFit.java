package dev.ettore.method.kinetic;

import dev.ettore.method.kinetic.Calibration.Factor;
import dev.ettore.numeric.pool.Pool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Fits the {@link Factor}s of the kinetic error, for {@code ci/fit-kinetic}. Its arguments are the number of problems and the first seed.
 *
 * <p>It is a quantile regression (Koenker and Bassett, "Regression quantiles", 1978). With {@code r = ln(miss / error)}, it minimises the sum
 * of {@code p r} over the results that miss and of {@code (1 − p) |r|} over those that are covered. That gives the narrowest bars
 * that cover about the share p. The search is local, and starts from the factors in use.
 */
final class KineticFit {
    /** A factor moves in so many steps to a doubling, and by no more than five doublings. */
    private static final int OCTAVE = 4;

    private static final int MOST_STEPS = 5 * OCTAVE;

    /** Each factor, as its steps from the value in use. */
    record Factors(Map<Factor, Integer> steps) {
        static final Factors IN_USE = new Factors(Map.of());

        double of(Factor factor) {
            return factor.inUse * Math.pow(2, (double) steps.getOrDefault(factor, 0) / OCTAVE);
        }

        Factors moved(Factor factor, int by) {
            Map<Factor, Integer> moved = new EnumMap<>(Factor.class);
            moved.putAll(steps);
            moved.put(factor, Math.clamp(steps.getOrDefault(factor, 0) + (long) by, -MOST_STEPS, MOST_STEPS));
            return new Factors(moved);
        }

        /** Error over miss, for each result. */
        DoubleStream ratios(List<KnownResult> results) {
            Map<Factor, Double> values = new EnumMap<>(Factor.class);
            for (Factor factor : Factor.values()) values.put(factor, of(factor));
            ToDoubleFunction<Factor> lookUp = factor -> values.getOrDefault(factor, Double.NaN);
            return results.stream().mapToDouble(result -> result.error(lookUp) / result.miss());
        }

        double loss(List<KnownResult> results, double coverage) {
            // Past 1, the strongest hop would be weak too.
            if (of(Factor.WEAK_HOP) > 1) return Double.POSITIVE_INFINITY;
            return ratios(results)
                    .map(ratio -> Math.log(ratio) * (ratio < 1 ? -coverage : 1 - coverage))
                    .sum();
        }

        /** With this factor moved so far, alone or with another, since two can stand in for each other. */
        List<Factors> neighbours(Factor factor, int by) {
            List<Factors> near = new ArrayList<>(List.of(moved(factor, by), moved(factor, -by)));
            for (Factor other : Factor.values())
                if (other.compareTo(factor) > 0)
                    for (Factors one : List.copyOf(near.subList(0, 2)))
                        near.addAll(List.of(one.moved(other, by), one.moved(other, -by)));
            return near;
        }
    }

    private KineticFit() {}

    /** A pattern search. It takes longer moves only where no shorter one helps, since an early leap ends in a poor minimum. */
    static Factors fit(List<KnownResult> results, double coverage) {
        Factors best = Factors.IN_USE;
        double least = best.loss(results, coverage);
        for (int by = 1; by <= MOST_STEPS; ) {
            double before = least;
            for (Factor factor : Factor.values()) {
                for (Factors trial : best.neighbours(factor, by)) {
                    double loss = trial.loss(results, coverage);
                    if (loss >= least || !movesOnlyWhatActs(trial, results)) continue;
                    best = trial;
                    least = loss;
                }
            }
            by = least < before ? 1 : 2 * by;
        }
        return best;
    }

    /** A factor that changes no error here must not ride along with another. */
    private static boolean movesOnlyWhatActs(Factors trial, List<KnownResult> results) {
        double[] ratios = trial.ratios(results).toArray();
        return trial.steps.entrySet().stream()
                .filter(step -> step.getValue() != 0)
                .map(step -> trial.moved(step.getKey(), -step.getValue()))
                .noneMatch(back -> Arrays.equals(ratios, back.ratios(results).toArray()));
    }

    public static void main(String[] arguments) {
        int problems = Integer.parseInt(arguments[0]);
        long first = Long.parseLong(arguments[1]);
        List<KnownResult> all = Collections.synchronizedList(new ArrayList<>());
        new Pool(Runtime.getRuntime().availableProcessors())
                .forEach(problems, (_, i) -> all.addAll(KnownResult.of(first + i)));
        all.sort(Comparator.comparingLong(KnownResult::seed));
        List<KnownResult> one = all.stream()
                .filter(result -> result.seed() < first + problems / 2)
                .toList();
        List<KnownResult> two = all.subList(one.size(), all.size());
        List<Factors> fits = List.of(Factors.IN_USE, fit(all, 0.95), fit(all, 0.99), fit(one, 0.99), fit(two, 0.99));

        System.out.printf(Locale.ROOT, "%d converged results of %d problems%n%n", all.size(), problems);
        System.out.println("factor                in use   p = 95%   p = 99%  1st half  2nd half  problems it acts on");
        for (Factor factor : Factor.values()) {
            System.out.printf(Locale.ROOT, "%-18s", factor);
            for (Factors fit : fits) {
                boolean isAtLimit = Math.abs(fit.steps.getOrDefault(factor, 0)) == MOST_STEPS;
                System.out.printf(
                        Locale.ROOT, "%10s", String.format(Locale.ROOT, isAtLimit ? "*%.3g" : "%.3g", fit.of(factor)));
            }
            System.out.printf(Locale.ROOT, "%10d%n", problemsActedOn(factor, all));
        }
        System.out.println("The halves are fitted at p = 99%. A star marks the end of the range that is searched.\n");
        System.out.println("factors                       covered  worst miss  median error / miss");
        report("in use", fits.get(0).ratios(all));
        report("p = 95%", fits.get(1).ratios(all));
        report("p = 99%", fits.get(2).ratios(all));
        report(
                "each half on the other",
                DoubleStream.concat(fits.get(3).ratios(two), fits.get(4).ratios(one)));
    }

    /** Those in which halving it moves some error by a tenth. */
    private static long problemsActedOn(Factor factor, List<KnownResult> results) {
        Factors halved = Factors.IN_USE.moved(factor, -OCTAVE);
        return results.stream()
                .filter(result -> Math.abs(result.error(halved::of) / result.error(Factors.IN_USE::of) - 1) > 0.1)
                .mapToLong(KnownResult::seed)
                .distinct()
                .count();
    }

    private static void report(String name, DoubleStream errorOverMiss) {
        double[] ratios = errorOverMiss.sorted().toArray();
        double covered =
                100.0 * Arrays.stream(ratios).filter(ratio -> ratio >= 1).count() / ratios.length;
        System.out.printf(
                Locale.ROOT, "%-28s %7.1f%%  %10.2f  %6.1f%n", name, covered, 1 / ratios[0], ratios[ratios.length / 2]);
    }
}
