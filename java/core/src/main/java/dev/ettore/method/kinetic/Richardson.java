package dev.ettore.method.kinetic;

import dev.ettore.method.kinetic.equations.Evolution;
import dev.ettore.method.kinetic.grid.Stencil;
import dev.ettore.method.kinetic.grid.TimeGrid;
import dev.ettore.method.kinetic.system.Query;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Richardson extrapolation of one closure. A symmetric step δ gives {@code A(δ) = A + a δ² + b δ⁴ + O(δ⁶)}, so the polynomial in δ²
 * through three step sizes is of sixth order at δ = 0. One run alone is taken as it is.
 */
final class Richardson {
    /** Chosen: the steps of each run in one interval. */
    static final List<Integer> STEPS = List.of(2, 3, 4);

    private static final double[] SQUARES =
            STEPS.stream().mapToDouble(steps -> 1.0 / (steps * steps)).toArray();

    /** Chosen: a function of two times is compared at so many lags, up to the one that is asked for. */
    private static final int LAGS = 8;

    /** Coarsest first. */
    private final List<Interpolation> levels;

    /** By observable: at the end of each interval, the largest difference so far from the other closure. */
    private final Map<Integer, double[]> differencesSoFar = new HashMap<>();

    private final Map<Composed, Stencil> composed = new HashMap<>();

    private record Composed(int level, double time, boolean rough) {}

    /** What was last worked out, which serves the next query too if that differs only in its function of two times. */
    private final Latest smooth = new Latest();

    private final Latest rough = new Latest();
    private final Latest differences = new Latest();

    private static final class Latest {
        private @Nullable Query query;
        private double[][] found = {};

        double[][] get(Query wanted, Supplier<double[][]> work) {
            if (query == null || !wanted.sharesTwoTimes(query)) found = work.get();
            query = wanted;
            return found;
        }
    }

    record Value(double value, double error) {}

    Richardson(List<Evolution> runs, int intervals) {
        levels = runs.stream().map(run -> new Interpolation(run, intervals)).toList();
    }

    /** The error is the distance from the fourth-order value, and from that of a rougher interpolation. */
    Value at(Query query) {
        double[] values = values(query, false);
        double value = extrapolated(values, 0);
        return new Value(
                value,
                Math.abs(value - extrapolated(values, 1)) + Math.abs(value - extrapolated(values(query, true), 0)));
    }

    /**
     * The largest difference up to the query's time or lag, since at one time alone it may vanish by chance.
     *
     * @param other on the same nodes, and the same in every call
     */
    double difference(Richardson other, Query query) {
        if (query.hasTwoTimes()) {
            double largest = 0;
            for (double[] difference : differences.get(query, () -> differencesByLag(other, query)))
                largest = Math.max(largest, Math.abs(value(query, difference)));
            return largest;
        }
        double[] soFar = differencesSoFar.computeIfAbsent(query.observable(), o -> {
            double[] largest = new double[levels.getLast().intervals + 1];
            for (int interval = 1; interval < largest.length; interval++)
                largest[interval] =
                        Math.max(largest[interval - 1], Math.abs(after(interval, o) - other.after(interval, o)));
            return largest;
        });
        TimeGrid grid = levels.getLast().run.grid;
        int passed = grid.intervalsUpTo(grid.nodeAt(query.left()));
        return Math.max(
                soFar[Math.min(passed, soFar.length - 1)],
                Math.abs(extrapolated(values(query, false), 0) - extrapolated(other.values(query, false), 0)));
    }

    private double[][] differencesByLag(Richardson other, Query query) {
        double[][] byLag = new double[LAGS + 1][];
        for (int lag = 0; lag <= LAGS; lag++) {
            double[] own = atLag(query, lag);
            double[] others = other.atLag(query, lag);
            byLag[lag] = new double[own.length];
            Arrays.setAll(byLag[lag], c -> own[c] - others[c]);
        }
        return byLag;
    }

    private double[] atLag(Query query, int lag) {
        Interpolation finest = levels.getLast();
        return lag == LAGS ? finest.values(query, false) : finest.valuesNear(query.shortened((double) lag / LAGS));
    }

    private double value(Query query, double[] read) {
        return levels.getLast().run.series.value(query, read);
    }

    /** After so many intervals, where all runs have a node. */
    private double after(int intervals, int observable) {
        double[] values = levels.stream()
                .mapToDouble(level -> level.run.series.value(observable, level.run.grid.nodeAfter(intervals)))
                .toArray();
        return extrapolated(values, 0);
    }

    /** By level. */
    private double[] values(Query query, boolean isRough) {
        double[][] all = (isRough ? rough : smooth).get(query, () -> byLevel(query, isRough));
        double[] values = new double[all.length];
        Arrays.setAll(values, level -> value(query, all[level]));
        return values;
    }

    /** A coarse run interpolates only its small difference from the finest, since its nodes are too far apart for more. */
    private double[][] byLevel(Query query, boolean isRough) {
        Interpolation finest = levels.getLast();
        double[] fine = finest.values(query, isRough);
        double[][] all = new double[levels.size()][];
        all[all.length - 1] = fine;
        for (int i = 0; i + 1 < all.length; i++) {
            int index = i;
            Interpolation level = levels.get(i);
            double[] fineOnCoarse = finest.values(
                    query,
                    time -> composed.computeIfAbsent(
                            new Composed(index, time, isRough),
                            _ -> level.stencil(time, isRough)
                                    .after(node -> finest.stencil(level.run.grid.times[node], isRough))));
            all[i] = level.values(query, isRough);
            for (int f = 0; f < fine.length; f++) all[i][f] = fine[f] + all[i][f] - fineOnCoarse[f];
        }
        return all;
    }

    /** The polynomial in the step's square through the levels from this one on, at zero. */
    private static double extrapolated(double[] values, int first) {
        return Stencil.through(SQUARES, first, values.length - first, 0).of(level -> values[level]);
    }
}
