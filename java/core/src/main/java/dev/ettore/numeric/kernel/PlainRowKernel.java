package dev.ettore.numeric.kernel;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import java.util.Arrays;

/** The scalar twin of {@link VectorRowKernel}. */
public final class PlainRowKernel implements RowKernel {
    @Override
    public int padded(int entries) {
        return entries;
    }

    @Override
    public void interpolate(double[] table, int first, double[] weights, double[] out, int n) {
        for (int m = 0; m < 2 * n; m++) {
            double sum = 0;
            for (int p = 0; p < STENCIL; p++) sum += weights[p] * table[(first + p) * 2 * n + m];
            out[m] = sum;
        }
    }

    @Override
    public void addScaled(double re, double im, double[] x, double[] y, int n) {
        for (int m = 0; m < n; m++) {
            y[m] += re * x[m] - im * x[n + m];
            y[n + m] += re * x[n + m] + im * x[m];
        }
    }

    @Override
    public void contract(double[] a, double[] b, double[] weights, int n, double[] out) {
        contract(a, 0, 1, b, 0, 1, weights, n, out);
    }

    private static void contract(
            double[] a, int aFrom, int aStep, double[] b, int bFrom, int bStep, double[] weights, int n, double[] out) {
        double re = 0;
        double im = 0;
        double weightedRe = 0;
        double weightedIm = 0;
        for (int m = 0; m < n; m++) {
            double aRe = a[aFrom + m * aStep];
            double aIm = a[aFrom + (n + m) * aStep];
            double bRe = b[bFrom + m * bStep];
            double bIm = b[bFrom + (n + m) * bStep];
            double x = aRe * bRe + aIm * bIm;
            double y = aRe * bIm - aIm * bRe;
            re += x;
            im += y;
            weightedRe += weights[m] * x;
            weightedIm += weights[m] * y;
        }
        out[aFrom] = re;
        out[aFrom + aStep] = im;
        out[aFrom + 2 * aStep] = weightedRe;
        out[aFrom + 3 * aStep] = weightedIm;
    }

    @Override
    public void contractLanes(double[] a, double[] b, double[] weights, int n, double[] out) {
        boolean shared = b.length == 2 * n;
        for (int lane = 0; lane < LANES; lane++) {
            contract(a, lane, LANES, b, shared ? 0 : lane, shared ? 1 : LANES, weights, n, out);
        }
    }

    @Override
    public void fillLanes(double value, double[] out, int to) {
        Arrays.fill(out, to, to + LANES, value);
    }

    @Override
    public void scaleLanes(double factor, double[] x, int from, double[] out, int to) {
        for (int lane = 0; lane < LANES; lane++) out[to + lane] = factor * x[from + lane];
    }
}
