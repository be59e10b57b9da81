package dev.ettore.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.MatrixUtils;

/**
 * Polynomials on [−1, 1] as {@code Σ_k c_k T_k(x)}, with {@code T_k(cos θ) = cos kθ}. A series is the array of its c. See Trefethen,
 * <i>Approximation Theory and Approximation Practice</i> (2013).
 */
public final class ChebyshevSeries {
    private ChebyshevSeries() {}

    /** The zeros of {@code T_n}, from 1 down: {@code x_j = cos(π (j + ½) / n)}. They leave out the ends, where a function may jump. */
    public static final class Nodes {
        /** {@code T_k(x_j)}, by k and j. */
        private final double[][] cosines;

        public Nodes(int n) {
            cosines = new double[n][n];
            for (int k = 0; k < n; k++)
                for (int j = 0; j < n; j++) cosines[k][j] = StrictMath.cos(Math.PI * k * (j + 0.5) / n);
        }

        public int count() {
            return cosines.length;
        }

        public double at(int j) {
            return cosines[1][j];
        }

        /** The series through these values: {@code c_k = (2 − δ_k0) Σ_j T_k(x_j) f_j / n}. */
        public double[] through(double[] values) {
            double[] series = new double[count()];
            for (int k = 0; k < series.length; k++) {
                for (int j = 0; j < series.length; j++) series[k] += cosines[k][j] * values[j];
                series[k] *= (k == 0 ? 1.0 : 2.0) / series.length;
            }
            return series;
        }

        /** By node and power of x: the polynomial that is 1 at that node and 0 at the others. */
        public double[][] cardinals() {
            return Arrays.stream(MatrixUtils.createRealIdentityMatrix(count()).getData())
                    .map(unit -> powers(through(unit), 0, 1))
                    .toArray(double[][]::new);
        }
    }

    /** {@code T_k(x)} for the first so many k, each times a weight. */
    public static double[] polynomials(int count, double x, double weight) {
        double[] values = new double[count];
        values[0] = weight;
        for (int k = 1; k < count; k++) values[k] = k == 1 ? x * weight : 2 * x * values[k - 1] - values[k - 2];
        return values;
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

    /** By Clenshaw's rule. */
    public static double value(double[] series, double x) {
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

    /** By n, from 0: the series of {@code (offset + slope · x)ⁿ}. */
    public static double[][] ofPowers(double offset, double slope, int count) {
        double[][] series = new double[count][];
        series[0] = new double[] {1};
        for (int n = 1; n < count; n++) {
            series[n] = new double[n + 1];
            // 2x T_k = T_{k+1} + T_{|k−1|}
            for (int k = 0; k < n; k++) {
                series[n][k] += offset * series[n - 1][k];
                series[n][k + 1] += slope * series[n - 1][k] / 2;
                series[n][Math.abs(k - 1)] += slope * series[n - 1][k] / 2;
            }
        }
        return series;
    }

    /** Lanczos's economisation: each series cut to so many terms, and then written in powers of x. */
    public static double[][] economised(double[][] series, int terms) {
        return Arrays.stream(series)
                .map(whole -> powers(Arrays.copyOf(whole, terms), 0, 1))
                .toArray(double[][]::new);
    }

    /** Where it changes sign, in order. It is monotonic between those of its derivative, so none is missed. */
    public static List<Double> crossings(double[] series) {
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
