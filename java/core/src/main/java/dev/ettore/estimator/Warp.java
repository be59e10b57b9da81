package dev.ettore.estimator;

import dev.ettore.numeric.Cumulative;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A change of variables on each axis of the unit cube, fitted to a pilot run so that points crowd where the integrand
 * is large: the VEGAS map of Lepage (1978). Its Jacobian goes into the weight, so a poor fit costs time but adds no bias.
 */
final class Warp {
    /** The index in each replicate from which a warp is used. Shorter runs would not repay the pilot. */
    static final int FROM = 4096;

    static final int PILOT = 32_768;

    private static final int BINS = 48;
    /** The share of the points that stay uniform, which caps the weight that one axis can add. */
    private static final double UNIFORM = 0.05;

    private static final double MOMENT = 1.5;

    final int observable;
    final double time;
    /** By axis, the edges of bins that hold equal shares of the points. */
    private final double[][] edges;

    /** Gathers a pilot's samples. */
    static final class Fit {
        private final double[][] masses;

        Fit(int axes) {
            masses = new double[axes][BINS];
        }

        /** The best fit is to the second moment, but a lower one is far less swayed by single samples. */
        void add(double[] point, double value) {
            double mass = Math.pow(Math.abs(value), MOMENT);
            for (int axis = 0; axis < masses.length; axis++) masses[axis][(int) (point[axis] * BINS)] += mass;
        }
    }

    Warp(int observable, double time, Fit fit) {
        this.observable = observable;
        this.time = time;
        edges = Arrays.stream(fit.masses).map(Warp::edges).toArray(double[][]::new);
    }

    private static double[] edges(double[] masses) {
        double[] smooth = IntStream.range(0, BINS)
                .mapToDouble(i -> Math.pow(
                        masses[Math.max(i - 1, 0)] + 4 * masses[i] + masses[Math.min(i + 1, BINS - 1)], 1 / MOMENT))
                .toArray();
        double total = Arrays.stream(smooth).sum();
        boolean usable = total > 0 && Double.isFinite(total);
        double[] sums = Cumulative.of(Arrays.stream(smooth)
                .map(mass -> UNIFORM / BINS + (usable ? (1 - UNIFORM) * mass / total : 0))
                .toArray());
        double[] edges = new double[BINS + 1];
        for (int i = 1; i < BINS; i++) {
            int bin = Cumulative.pick(sums, (double) i / BINS);
            edges[i] = (bin + Cumulative.remainder(sums, (double) i / BINS, bin)) / BINS;
        }
        edges[BINS] = 1;
        return edges;
    }

    /** Moves a point, and returns the Jacobian. */
    double apply(double[] point) {
        double jacobian = 1;
        for (int axis = 0; axis < edges.length; axis++) {
            double scaled = point[axis] * BINS;
            int bin = (int) scaled;
            double width = edges[axis][bin + 1] - edges[axis][bin];
            point[axis] = edges[axis][bin] + (scaled - bin) * width;
            jacobian *= width * BINS;
        }
        return jacobian;
    }
}
