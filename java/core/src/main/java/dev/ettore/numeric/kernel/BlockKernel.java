package dev.ettore.numeric.kernel;

/** Arithmetic on {@link #VECTORS} complex vectors at once. For each index, a block holds their real and then their imaginary parts. */
public interface BlockKernel {
    int VECTORS = 8;

    /** The doubles at one index. */
    int STRIDE = 2 * VECTORS;

    /** {@code out = (factorRe + i·factorIm) M x}, for a real M whose row i has the entries from {@code start[i]} on. */
    void multiplyReal(
            int[] start, int[] column, double[] entries, double factorRe, double factorIm, double[] x, double[] out);

    /** The same for a complex M. */
    void multiply(
            int[] start,
            int[] column,
            double[] re,
            double[] im,
            double factorRe,
            double factorIm,
            double[] x,
            double[] out);

    /** {@code y += factor · x}. */
    void addScaled(double factor, double[] x, double[] y);
}
