package dev.ettore.method.kinetic;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Richardson's extrapolation of one closure from three step sizes, which is of sixth order. One run alone is taken as it is. */
final class Extrapolation {
    /** The steps of each run in one stride. */
    static final List<Integer> STEPS = List.of(2, 3, 4);

    /** A function of two times is compared at so many lags, up to the one that is asked for. */
    private static final int LAGS = 8;

    /** Coarsest first. */
    private final List<Reading> levels;

    /** By observable: at the end of each stride, the largest difference so far from the other closure. */
    private final Map<Integer, double[]> gaps = new HashMap<>();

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

    Extrapolation(List<Reading> levels) {
        this.levels = levels;
    }

    /** The error is the distance from the fourth-order value, and from that of a rougher interpolation. */
    Value at(Query query) {
        double[] values = values(query, false);
        double value = extrapolated(values, 0);
        return new Value(
                value,
                Math.abs(value - extrapolated(values, 1)) + Math.abs(value - extrapolated(values(query, true), 0)));
    }

    /** The largest difference from one other on the same nodes, the same in every call, up to the query's time or lag. At one time alone, it may vanish by chance. */
    double gap(Extrapolation other, Query query) {
        if (query.hasTwoTimes()) {
            double largest = 0;
            for (double[] difference : differences.get(query, () -> differencesByLag(other, query)))
                largest = Math.max(largest, Math.abs(value(query, difference)));
            return largest;
        }
        double[] soFar = gaps.computeIfAbsent(query.observable(), o -> {
            double[] largest = new double[levels.getLast().strides + 1];
            for (int stride = 1; stride < largest.length; stride++)
                largest[stride] = Math.max(largest[stride - 1], Math.abs(after(stride, o) - other.after(stride, o)));
            return largest;
        });
        TimeGrid grid = levels.getLast().run.grid;
        int passed = Math.abs(Arrays.binarySearch(grid.strideEnds, grid.nodeAt(query.left())) + 1);
        return Math.max(
                soFar[Math.min(passed, soFar.length - 1)],
                Math.abs(extrapolated(values(query, false), 0) - extrapolated(other.values(query, false), 0)));
    }

    private double[][] differencesByLag(Extrapolation other, Query query) {
        double[][] byLag = new double[LAGS + 1][];
        for (int lag = 0; lag <= LAGS; lag++) {
            Query nearer = query.shortened((double) lag / LAGS);
            double[] own = lag == LAGS
                    ? levels.getLast().values(query, false)
                    : levels.getLast().valuesNear(nearer);
            double[] others = lag == LAGS
                    ? other.levels.getLast().values(query, false)
                    : other.levels.getLast().valuesNear(nearer);
            byLag[lag] = new double[own.length];
            Arrays.setAll(byLag[lag], c -> own[c] - others[c]);
        }
        return byLag;
    }

    private double value(Query query, double[] read) {
        return levels.getLast().run.trace.value(query, read);
    }

    /** After so many strides, where all runs have a node. */
    private double after(int strides, int observable) {
        return extrapolated(
                levels.stream()
                        .mapToDouble(level -> level.run.trace.value(observable, level.run.grid.strideEnds[strides - 1]))
                        .toArray(),
                0);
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
        Reading finest = levels.getLast();
        double[] fine = finest.values(query, isRough);
        double[][] all = new double[levels.size()][];
        all[all.length - 1] = fine;
        for (int i = 0; i + 1 < all.length; i++) {
            int index = i;
            Reading level = levels.get(i);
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
        double sum = 0;
        for (int i = first; i < values.length; i++) {
            double weight = 1;
            for (int j = first; j < values.length; j++)
                if (j != i) weight /= 1 - Math.pow((double) STEPS.get(j) / STEPS.get(i), 2);
            sum += weight * values[i];
        }
        return sum;
    }
}
