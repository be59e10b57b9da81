package dev.ettore.numeric;

/** Diagonalises dense Hermitian matrices. */
public interface Eigensolver {
    /** The matrix is given by rows of n real and then n imaginary parts, and is left as it is. */
    Spectrum solve(double[][] matrix);
}
