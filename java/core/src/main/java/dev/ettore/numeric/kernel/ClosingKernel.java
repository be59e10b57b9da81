package dev.ettore.numeric.kernel;

/**
 * Sums two tabulated complex polynomials of degree 7, with complex weights, for blocks of {@link #MEMBERS} tables at
 * once. By power from 0 up, a block holds the real and the imaginary parts of the first polynomial, and then of the second.
 */
public interface ClosingKernel {
    int MEMBERS = 8;

    /** The floats of one power of a block, and of a block. */
    int POWER = 4 * MEMBERS;

    int BLOCK = PolynomialKernel.TERMS * POWER;

    /**
     * Adds to the real and then the imaginary parts of each listed block in {@code sums}.
     *
     * @param first where block 0 starts
     * @param weights real and imaginary part of the first polynomial's, and then of the second's
     */
    void add(float[] table, int first, int[] blocks, int count, float u, float[] weights, float[] sums);
}
