package dev.ettore.numeric.kernel;

/**
 * Products of complex matrices. Each is stored by rows, with real and imaginary parts side by side. Offsets and strides count doubles.
 */
public interface ProductKernel {
    /** {@code c += factor · a b}, where c has so many rows and columns, and b has {@code inner} rows. */
    void add(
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
            int cStride);

    /** {@code c += factor · a b†}, where a and b have {@code inner} columns. */
    void addAdjoint(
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
            int cStride);
}
