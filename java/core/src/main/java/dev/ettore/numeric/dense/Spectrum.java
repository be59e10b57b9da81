package dev.ettore.numeric.dense;

/** Eigenvalues, and orthonormal eigenvectors as the columns of rows of n real and then n imaginary parts. */
public final class Spectrum {
    public final double[] values;
    public final double[][] vectors;

    public Spectrum(double[] values, double[][] vectors) {
        this.values = values;
        this.vectors = vectors;
    }
}
