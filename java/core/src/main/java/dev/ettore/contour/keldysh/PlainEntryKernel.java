package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.LANES;

/** The scalar twin of {@link VectorEntryKernel}. */
final class PlainEntryKernel implements EntryKernel {
    @Override
    public void multiply(double factor, double[] x, double[] y, int at, double conjugation, double[] out) {
        for (int lane = 0; lane < LANES; lane++) {
            double re = factor * y[at + lane];
            double im = factor * conjugation * y[at + LANES + lane];
            out[lane] = x[lane] * re - x[LANES + lane] * im;
            out[LANES + lane] = x[lane] * im + x[LANES + lane] * re;
        }
    }

    @Override
    public void addProduct(double[] x, double[] y, int at, double conjugation, double[] out, int to) {
        for (int lane = 0; lane < LANES; lane++) {
            double re = y[at + lane];
            double im = conjugation * y[at + LANES + lane];
            out[to + lane] += x[lane] * re - x[LANES + lane] * im;
            out[to + LANES + lane] += x[lane] * im + x[LANES + lane] * re;
        }
    }

    @Override
    public void storeHermitian(double factor, double[] x, int from, double[] matrix, int above, int below) {
        for (int lane = 0; lane < LANES; lane++) {
            matrix[below + lane] = factor * x[from + lane];
            matrix[below + LANES + lane] = -factor * x[from + LANES + lane];
            matrix[above + lane] = factor * x[from + lane];
            matrix[above + LANES + lane] = factor * x[from + LANES + lane];
        }
    }
}
