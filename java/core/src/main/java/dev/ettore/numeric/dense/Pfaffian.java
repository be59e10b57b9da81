package dev.ettore.numeric.dense;

/**
 * Pfaffians of antisymmetric matrices, each packed as its entries above the diagonal, row by row. A complex number is
 * two doubles. An instance owns buffers, so it serves one thread.
 */
public interface Pfaffian extends AutoCloseable {

    /** The doubles in one packed matrix. */
    static int packedLength(int size, boolean complex) {
        return size * (size - 1) / 2 * (complex ? 2 : 1);
    }

    /** Writes the Pfaffians of {@code count} consecutive matrices to {@code out}. */
    void batch(int size, boolean complex, int count, double[] packed, double[] out);

    @Override
    void close();
}
