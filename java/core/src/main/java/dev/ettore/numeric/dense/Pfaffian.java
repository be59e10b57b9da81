package dev.ettore.numeric.dense;

/**
 * Pfaffians of antisymmetric matrices, each packed as its entries above the diagonal, row by row. A complex number is
 * two doubles. An instance owns buffers, so it serves one thread.
 */
public interface Pfaffian extends AutoCloseable {
    /** A Pfaffian as {@code (re + i·im) e^logarithm}, with a phase of modulus 1, or 0 if it is singular. */
    record Polar(double re, double im, double logarithm) {}

    /** The doubles in one packed matrix. */
    static int packedLength(int size, boolean complex) {
        return size * (size - 1) / 2 * (complex ? 2 : 1);
    }

    /** Writes the Pfaffians of {@code count} consecutive matrices to {@code out}. */
    void batch(int size, boolean complex, int count, double[] packed, double[] out);

    /** One Pfaffian in a form that cannot overflow. */
    Polar polar(int size, boolean complex, double[] packed);

    @Override
    void close();
}
