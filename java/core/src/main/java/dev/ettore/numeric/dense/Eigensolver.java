package dev.ettore.numeric.dense;

/** Diagonalises dense Hermitian matrices. */
public interface Eigensolver {
    /** Chosen: from this size a diagonalisation takes long enough that a run must be able to leave it behind. */
    int AWAITED_FROM = 600;

    /** The matrix is given by rows of n real and then n imaginary parts, and is left as it is. */
    Spectrum solve(double[][] matrix);
}
