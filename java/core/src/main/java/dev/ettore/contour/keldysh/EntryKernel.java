package dev.ettore.contour.keldysh;

import dev.ettore.numeric.Backend;

/** Arithmetic on single entries in the layout of {@link SchurKernel}. A conjugation of −1 conjugates its entry, and 1 does not. */
public interface EntryKernel {
    static EntryKernel of(Backend backend) {
        return backend.hasVectors() ? new VectorEntryKernel() : new PlainEntryKernel();
    }

    /** {@code out = factor · x · y[at]}. */
    void multiply(double factor, double[] x, double[] y, int at, double conjugation, double[] out);

    /** {@code out[to] += x · y[at]}. */
    void addProduct(double[] x, double[] y, int at, double conjugation, double[] out, int to);

    /** Writes {@code factor · x[from]} above a matrix's diagonal, and its conjugate below. */
    void storeHermitian(double factor, double[] x, int from, double[] matrix, int above, int below);
}
