package dev.ettore.numeric.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The scalar twin of {@link VectorBlockKernel}. */
public final class PlainBlockKernel implements BlockKernel {
    @Override
    public void multiplyReal(
            int[] start, int[] column, double[] entries, double factorRe, double factorIm, double[] x, double[] out) {
        multiply(start, column, entries, null, factorRe, factorIm, x, out);
    }

    @Override
    public void multiply(
            int[] start,
            int[] column,
            double[] re,
            double @Nullable [] im,
            double factorRe,
            double factorIm,
            double[] x,
            double[] out) {
        Arrays.fill(out, 0);
        for (int i = 0; i + 1 < start.length; i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                double imaginary = im == null ? 0 : im[e];
                double a = factorRe * re[e] - factorIm * imaginary;
                double b = factorRe * imaginary + factorIm * re[e];
                for (int v = 0; v < VECTORS; v++) {
                    int from = column[e] * STRIDE + v;
                    out[i * STRIDE + v] += a * x[from] - b * x[from + VECTORS];
                    out[i * STRIDE + VECTORS + v] += a * x[from + VECTORS] + b * x[from];
                }
            }
        }
    }

    @Override
    public void addScaled(double factor, double[] x, double[] y) {
        for (int i = 0; i < y.length; i++) y[i] += factor * x[i];
    }
}
