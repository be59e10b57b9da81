package dev.ettore.numeric.kernel;

/**
 * Evaluates tabulated complex polynomials of degree 7, another one in each of {@link Lanes#LANES} lanes. A curve is its
 * coefficients from degree 0 up, each as a real and an imaginary float. A surface is one curve in u for each power of v.
 */
public interface PolynomialKernel {
    int TERMS = 8;

    /** The floats of a curve, and of a surface. */
    int CURVE = 2 * TERMS;

    int SURFACE = TERMS * CURVE;

    /** The length that {@code scratch} needs. */
    int SCRATCH = Lanes.LANES * TERMS;

    /** Writes the entry at {@code to}, from the curve that starts at each lane's offset. */
    void curves(float[] table, int[] offsets, float[] u, float[] scratch, double[] out, int to);

    void surfaces(float[] table, int[] offsets, float[] u, float[] v, float[] scratch, double[] out, int to);
}
