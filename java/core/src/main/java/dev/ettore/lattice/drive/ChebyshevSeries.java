package dev.ettore.lattice.drive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Polynomials on [−1, 1], as coefficients of the Chebyshev polynomials. */
public final class ChebyshevSeries {
    static final int NODES = 20;

    /** By degree and node. The nodes leave out the ends, where a function may jump. */
    private static final double[][] COSINES = IntStream.range(0, NODES)
            .mapToObj(k -> IntStream.range(0, NODES)
                    .mapToDouble(j -> StrictMath.cos(Math.PI * k * (j + 0.5) / NODES))
                    .toArray())
            .toArray(double[][]::new);

    private ChebyshevSeries() {}

    static double node(int j) {
        return COSINES[1][j];
    }

    /** The series through these values at the nodes. */
    static double[] through(double[] values) {
        double[] series = new double[NODES];
        for (int k = 0; k < NODES; k++) {
            for (int j = 0; j < NODES; j++) series[k] += COSINES[k][j] * values[j];
            series[k] *= (k == 0 ? 1.0 : 2.0) / NODES;
        }
        return series;
    }

    /** Without its last coefficients, as far as they are below this size. */
    public static double[] chopped(double[] series, double size) {
        int length = series.length;
        while (length > 1 && Math.abs(series[length - 1]) <= size) length--;
        return Arrays.copyOf(series, length);
    }

    /** The sum of the magnitudes from one degree on, which those terms never pass. */
    public static double size(double[] series, int lowest) {
        double sum = 0;
        for (int k = lowest; k < series.length; k++) sum += Math.abs(series[k]);
        return sum;
    }

    static double value(double[] series, double x) {
        double next = 0;
        double after = 0;
        for (int k = series.length - 1; k > 0; k--) {
            double own = series[k] + 2 * x * next - after;
            after = next;
            next = own;
        }
        return series[0] + x * next - after;
    }

    /** The coefficients of the powers of u, where {@code x = origin + unit · u}: Clenshaw's rule on polynomials. */
    public static double[] powers(double[] series, double origin, double unit) {
        double[] next = new double[series.length];
        double[] after = new double[series.length];
        for (int k = series.length - 1; k >= 0; k--) {
            double twice = k == 0 ? 1 : 2;
            for (int p = 0; p < next.length; p++)
                after[p] = twice * (origin * next[p] + (p > 0 ? unit * next[p - 1] : 0)) - after[p];
            after[0] += series[k];
            double[] own = after;
            after = next;
            next = own;
        }
        return next;
    }

    /** The series times {@code offset + x}. */
    public static double[] timesLinear(double[] series, double offset) {
        double[] product = new double[series.length + 1];
        for (int k = 0; k < series.length; k++) {
            product[k] += offset * series[k];
            product[k + 1] += series[k] / 2;
            product[Math.abs(k - 1)] += series[k] / 2;
        }
        return product;
    }

    /** Where it changes sign, in order. It is monotonic between those of its derivative, so none is missed. */
    static List<Double> crossings(double[] series) {
        List<Double> found = new ArrayList<>();
        if (Math.abs(series[0]) >= size(series, 1)) return found;
        List<Double> ends = crossings(derivative(series));
        ends.add(1.0);
        double low = -1;
        for (double high : ends) {
            if ((value(series, low) < 0) != (value(series, high) < 0)) found.add(crossing(series, low, high));
            low = high;
        }
        return found;
    }

    private static double crossing(double[] series, double from, double to) {
        boolean rises = value(series, from) < 0;
        double low = from;
        double high = to;
        while (high - low > 0x1p-52) {
            double middle = (low + high) / 2;
            if ((value(series, middle) < 0) == rises) low = middle;
            else high = middle;
        }
        return high;
    }

    private static double[] derivative(double[] series) {
        double[] slope = new double[series.length + 1];
        for (int k = series.length - 1; k > 0; k--) slope[k - 1] = slope[k + 1] + 2 * k * series[k];
        slope[0] /= 2;
        return Arrays.copyOf(slope, series.length - 1);
    }
}
