/** Matrices from NumPy, SciPy, MATLAB, Matrix Market and CSV. Start at {@link dev.ettore.files.matrix.Matrix}. */
package dev.ettore.files.matrix;
