package dev.ettore.numeric.kernel;

/** {@link ProductKernel} in plain loops. */
public final class PlainProductKernel implements ProductKernel {
    @Override
    public void add(
            int rows,
            int columns,
            int inner,
            double factor,
            double[] a,
            int aAt,
            int aStride,
            double[] b,
            int bAt,
            int bStride,
            double[] c,
            int cAt,
            int cStride) {
        for (int i = 0; i < rows; i++) {
            int to = cAt + i * cStride;
            for (int l = 0; l < inner; l++) {
                double re = factor * a[aAt + i * aStride + 2 * l];
                double im = factor * a[aAt + i * aStride + 2 * l + 1];
                int from = bAt + l * bStride;
                for (int j = 0; j < 2 * columns; j += 2) {
                    c[to + j] += re * b[from + j] - im * b[from + j + 1];
                    c[to + j + 1] += re * b[from + j + 1] + im * b[from + j];
                }
            }
        }
    }

    @Override
    public void addAdjoint(
            int rows,
            int columns,
            int inner,
            double factor,
            double[] a,
            int aAt,
            int aStride,
            double[] b,
            int bAt,
            int bStride,
            double[] c,
            int cAt,
            int cStride) {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                double re = 0;
                double im = 0;
                for (int x = aAt + i * aStride, y = bAt + j * bStride, end = x + 2 * inner; x < end; x += 2, y += 2) {
                    re += a[x] * b[y] + a[x + 1] * b[y + 1];
                    im += a[x + 1] * b[y] - a[x] * b[y + 1];
                }
                c[cAt + i * cStride + 2 * j] += factor * re;
                c[cAt + i * cStride + 2 * j + 1] += factor * im;
            }
        }
    }
}
