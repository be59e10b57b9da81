package dev.ettore.kinetic;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Richardson's extrapolation of one closure from three step sizes, which is of sixth order. One run alone is taken as it is. */
final class Extrapolation {
    /** The steps of each run in one stride. */
    static final List<Integer> STEPS = List.of(2, 3, 4);

    /** A function of two times is compared at so many lags, up to the one that is asked for. */
    private static final int LAGS = 8;

    /** Coarsest first. */
    private final List<Reading> levels;

    /** By the other closure and the observable: at the end of each stride, the largest difference so far. */
    private final Map<Extrapolation, Map<Integer, double[]>> gaps = new HashMap<>();

    private final Map<List<Object>, Stencil> composed = new HashMap<>();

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

    /** The largest difference from another on the same nodes, up to the query's time or lag. At one time alone, it may vanish by chance. */
    double gap(Extrapolation other, Query query) {
        if (query.hasTwoTimes()) {
            return IntStream.rangeClosed(0, LAGS)
                    .mapToObj(lag -> lag == LAGS ? query : query.shortened((double) lag / LAGS))
                    .mapToDouble(nearer -> Math.abs(levels.getLast().value(nearer, false)
                            - other.levels.getLast().value(nearer, false)))
                    .max()
                    .orElseThrow();
        }
        double[] soFar = gaps.computeIfAbsent(other, _ -> new HashMap<>()).computeIfAbsent(query.observable(), o -> {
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

    /** After so many strides, where all runs have a node. */
    private double after(int strides, int observable) {
        return extrapolated(
                levels.stream()
                        .mapToDouble(level -> level.run.trace.value(observable, level.run.grid.strideEnds[strides - 1]))
                        .toArray(),
                0);
    }

    /** A coarse run interpolates only its small difference from the finest, since its nodes are too far apart for more. */
    private double[] values(Query query, boolean rough) {
        Reading finest = levels.getLast();
        double fine = finest.value(query, rough);
        return levels.stream()
                .mapToDouble(level -> level == finest
                        ? fine
                        : fine
                                + level.value(query, rough)
                                - finest.value(
                                        query,
                                        time -> composed.computeIfAbsent(
                                                List.of(level, time, rough),
                                                _ -> level.stencil(time, rough)
                                                        .after(node ->
                                                                finest.stencil(level.run.grid.times[node], rough)))))
                .toArray();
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
