package dev.ettore.method.summed;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.numeric.random.Cumulative;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A change of variables on each axis of the unit cube, fitted to a pilot run so that points crowd where the integrand
 * is large: the VEGAS map of Lepage (1978). Its Jacobian goes into the weight, so a poor fit costs time but adds no bias.
 */
public final class VegasMap {
    /** When a map takes over, as an index in each replicate, and the samples of its pilot. Shorter runs would not repay it. */
    public enum Stage {
        ROUGH(256, 4096),
        FINE(4096, 32_768);

        final int from;
        final int pilot;

        Stage(int from, int pilot) {
            this.from = from;
            this.pilot = pilot;
        }
    }

    /** Few, because the noise of each axis's fit multiplies with that of all the others. */
    private static final int BINS = 20;
    /** The share of the points that stay uniform, which caps the weight that one axis can add. */
    private static final double UNIFORM = 0.05;

    /** By axis, the edges of bins that hold equal shares of the points. */
    private final double[][] edges;

    /** Gathers a pilot's samples. */
    static final class Fit {
        private final double[][] masses;

        Fit(int axes) {
            masses = new double[axes][BINS];
        }

        /** The best fit is to the squares, but single samples sway that so much that the magnitudes do better. */
        void add(double[] points, double[] values) {
            for (int axis = 0; axis < masses.length; axis++) {
                for (int lane = 0; lane < LANES; lane++)
                    masses[axis][(int) (points[axis * LANES + lane] * BINS)] += Math.abs(values[lane]);
            }
        }
    }

    VegasMap(Fit fit) {
        edges = Arrays.stream(fit.masses).map(VegasMap::edges).toArray(double[][]::new);
    }

    private static double[] edges(double[] masses) {
        double[] smooth = IntStream.range(0, BINS)
                .mapToDouble(i -> masses[Math.max(i - 1, 0)] + 4 * masses[i] + masses[Math.min(i + 1, BINS - 1)])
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

    /** Moves each lane's point, and multiplies its weight by the Jacobian. */
    void apply(double[] points, double[] weights) {
        for (int axis = 0; axis < edges.length; axis++) {
            double[] edge = edges[axis];
            for (int lane = 0; lane < weights.length; lane++) {
                double scaled = points[axis * LANES + lane] * BINS;
                int bin = (int) scaled;
                double width = edge[bin + 1] - edge[bin];
                points[axis * LANES + lane] = edge[bin] + (scaled - bin) * width;
                weights[lane] *= width * BINS;
            }
        }
    }
}
