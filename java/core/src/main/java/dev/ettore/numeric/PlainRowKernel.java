package dev.ettore.numeric;

/** The scalar twin of {@link VectorRowKernel}. */
final class PlainRowKernel implements RowKernel {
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
        double re = 0;
        double im = 0;
        double weightedRe = 0;
        double weightedIm = 0;
        for (int m = 0; m < n; m++) {
            double x = a[m] * b[m] + a[n + m] * b[n + m];
            double y = a[m] * b[n + m] - a[n + m] * b[m];
            re += x;
            im += y;
            weightedRe += weights[m] * x;
            weightedIm += weights[m] * y;
        }
        out[0] = re;
        out[1] = im;
        out[2] = weightedRe;
        out[3] = weightedIm;
    }
}
