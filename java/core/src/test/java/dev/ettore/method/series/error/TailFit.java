package dev.ettore.method.series.error;

import dev.ettore.ExactSeries;
import dev.ettore.numeric.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * Fits the constants of the {@link Tail} on exact series, for {@code ci/fit-tail}. Its arguments are the number of series
 * to fit and the first seed. As many further series test the fit.
 *
 * <p>It is a quantile regression of {@code u = ln(true tail / estimate)}: it minimises the mean of {@code 0.95 u} where
 * the estimate is too small and {@code −0.05 u} where it is not. That is least for the narrowest estimate that covers 95%.
 */
final class TailFit {
    private static final double QUANTILE = 0.95;

    /** Values whose loss is within this factor of the least fit about as well. */
    private static final double FLAT = 1.02;

    /** Below this share of the norm, the tables' error hides a tail. It is added to both tails. */
    private static final double RESOLUTION = 1e-6;

    /** A run that stops has an error below this share of the norm. */
    private static final double USEFUL = 0.1;

    /** Each order's noise is that of so many independent samples. */
    private static final int[] SAMPLES = {1 << 11, 1 << 15, 1 << 19, 1 << 23};

    private static final int[] TOPS = {2, 4, 6, 8};

    /** The standard errors past which the sampler and the oracle cannot be summing the same series. */
    static final double MISMATCH = 10;

    private record Axis(String name, List<Double> values) {
        Axis(String name, double... values) {
            this(name, DoubleStream.of(values).boxed().toList());
        }
    }

    /** In the order of {@link Tail.Constants}. */
    private static final List<Axis> AXES = List.of(
            new Axis("leastSlowing", 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1, 1.25, 1.5, 2),
            new Axis("firstRatio", 0, 0.02, 0.04, 0.07, 0.1, 0.13, 0.18, 0.25, 0.35, 0.5, 0.7, 1),
            new Axis("significance", 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 6, 8),
            new Axis("slowestRatio", 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99),
            new Axis("onePairRatio", 0, 0.5, 1, 2, 3, 4, 6, 8, 12, 16),
            new Axis("onePairSafety", 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3),
            new Axis("legs", 2, 2.5, 3, 3.5, 4, 5, 6, 8));

    /** A series cut at some order, with simulated noise, and the sum of the exact terms above that. */
    record Cut(List<Term> terms, Prior prior, double trueTail, double trueError) {
        /** No wider than the observable's range, as in a result. */
        double estimate(Tail.Constants constants) {
            return Math.min(new Tail(terms, prior, constants).estimate(), 2 * prior.norm()) + RESOLUTION * prior.norm();
        }

        double halfWidth() {
            return PartialSum.HALF_WIDTH
                    * terms.stream().reduce(Term::plus).orElseThrow().deviation();
        }

        double loss(Tail.Constants constants) {
            double u = Math.log((trueTail + RESOLUTION * prior.norm()) / estimate(constants));
            return u > 0 ? QUANTILE * u : (QUANTILE - 1) * u;
        }
    }

    /**
     * Of the cuts whose error is small enough to stop on.
     *
     * @param covered the share whose estimate covers the true tail
     * @param coveredWithNoise the share whose whole bar covers the error of the noisy sum
     * @param medianWidth of the estimate over the true tail
     */
    record Score(int count, double covered, double coveredWithNoise, double medianWidth) {
        static Score of(List<Cut> cuts, Tail.Constants constants) {
            List<Cut> useful = cuts.stream()
                    .filter(cut -> cut.estimate(constants) + cut.halfWidth() < USEFUL * cut.prior.norm())
                    .toList();
            double[] widths = useful.stream()
                    .mapToDouble(cut -> cut.estimate(constants) / (cut.trueTail + RESOLUTION * cut.prior.norm()))
                    .sorted()
                    .toArray();
            double count = useful.size();
            return new Score(
                    useful.size(),
                    useful.stream()
                                    .filter(cut -> cut.estimate(constants) >= cut.trueTail)
                                    .count()
                            / count,
                    useful.stream()
                                    .filter(cut -> cut.estimate(constants) + cut.halfWidth() >= cut.trueError)
                                    .count()
                            / count,
                    useful.isEmpty() ? Double.NaN : widths[widths.length / 2]);
        }
    }

    private TailFit() {}

    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        int count = Integer.parseInt(arguments[0]);
        long first = Long.parseLong(arguments[1]);
        List<Cut> training = cuts(first, count);
        List<Cut> test = cuts(first + count, count);
        Tail.Constants inUse = Tail.Constants.IN_USE;
        Tail.Constants fitted = fit(training, inUse);

        System.out.printf("Fitted on seeds %d to %d%n", first, first + count - 1);
        System.out.printf("constant       in use  fitted  as good, to 2%% of the loss%n");
        for (int i = 0; i < AXES.size(); i++) {
            double[] flat = flatRange(training, fitted, i);
            System.out.printf(
                    "%-13s %7.2f %7.2f  %.2f to %.2f%n",
                    AXES.get(i).name, values(inUse)[i], values(fitted)[i], flat[0], flat[flat.length - 1]);
        }
        System.out.printf("loss          %7.4f %7.4f%n", loss(training, inUse), loss(training, fitted));
        System.out.printf("%nTested on seeds %d to %d%n", first + count, first + 2L * count - 1);
        System.out.printf("loss          %7.4f %7.4f%n", loss(test, inUse), loss(test, fitted));
        System.out.printf("order  constants   cuts  tail covers  bar covers  median tail / true%n");
        for (int top : TOPS) {
            List<Cut> some =
                    test.stream().filter(cut -> cut.terms.size() == top + 1).toList();
            report(top, "in use", Score.of(some, inUse));
            report(top, "fitted", Score.of(some, fitted));
        }
    }

    private static void report(int top, String name, Score score) {
        System.out.printf(
                "%5d  %-9s %6d  %10.1f%%  %9.1f%%  %18.1f%n",
                top, name, score.count, 100 * score.covered, 100 * score.coveredWithNoise, score.medianWidth);
    }

    static List<Cut> cuts(long first, int count) {
        return LongStream.range(first, first + count)
                .mapToObj(TailFit::cuts)
                .flatMap(List::stream)
                .toList();
    }

    private static List<Cut> cuts(long seed) {
        ExactSeries series = ExactSeries.draw(seed);
        if (!(series.worstMismatch() < MISMATCH))
            throw new IllegalStateException("the samples of seed " + seed + " miss its exact terms: " + series);
        Prior prior = new Prior(series.norm(), series.degree(), series.lambdaT(), true);
        Random random = new Random(RandomStream.derive(8, seed));
        List<Cut> cuts = new ArrayList<>();
        for (int samples : SAMPLES) {
            List<Term> terms = new ArrayList<>();
            double left = series.sum();
            double noise = 0;
            for (ExactSeries.Order order : series.orders()) {
                double deviation = order.spread() / Math.sqrt(samples);
                double error = deviation * random.nextGaussian();
                terms.add(new Term(order.exact() + error, deviation, 0, order.envelope()));
                left -= order.exact();
                noise += error;
                if (Arrays.binarySearch(TOPS, terms.size() - 1) >= 0)
                    cuts.add(new Cut(List.copyOf(terms), prior, Math.abs(left), Math.abs(left - noise)));
            }
        }
        return cuts;
    }

    /** Coordinate descent on the grid, two neighbours at a time, since some constants act only through their product. */
    static Tail.Constants fit(List<Cut> cuts, Tail.Constants start) {
        Tail.Constants best = start;
        Tail.Constants before;
        do {
            before = best;
            for (int axis = 0; axis + 1 < AXES.size(); axis++) best = bestPair(cuts, best, axis);
        } while (!best.equals(before));
        return best;
    }

    private static Tail.Constants bestPair(List<Cut> cuts, Tail.Constants start, int axis) {
        Tail.Constants best = start;
        double least = loss(cuts, start);
        for (double first : AXES.get(axis).values) {
            for (double second : AXES.get(axis + 1).values) {
                Tail.Constants tried = with(with(start, axis, first), axis + 1, second);
                double loss = loss(cuts, tried);
                if (loss >= least) continue;
                best = tried;
                least = loss;
            }
        }
        return best;
    }

    private static double[] flatRange(List<Cut> cuts, Tail.Constants fitted, int axis) {
        double most = FLAT * loss(cuts, fitted);
        return DoubleStream.concat(
                        AXES.get(axis).values.stream().mapToDouble(Double::doubleValue),
                        DoubleStream.of(values(fitted)[axis]))
                .filter(value -> loss(cuts, with(fitted, axis, value)) <= most)
                .sorted()
                .toArray();
    }

    static double loss(List<Cut> cuts, Tail.Constants constants) {
        return cuts.stream().mapToDouble(cut -> cut.loss(constants)).average().orElseThrow();
    }

    private static double[] values(Tail.Constants c) {
        return new double[] {
            c.leastSlowing(),
            c.firstRatio(),
            c.significance(),
            c.slowestRatio(),
            c.onePairRatio(),
            c.onePairSafety(),
            c.legs()
        };
    }

    private static Tail.Constants with(Tail.Constants constants, int axis, double value) {
        double[] c = values(constants);
        c[axis] = value;
        return new Tail.Constants(c[0], c[1], c[2], c[3], c[4], c[5], c[6]);
    }
}
