package dev.ettore.numeric.kernel;

import dev.ettore.contour.keldysh.SchurKernel;

/** Free evolution through eigenvectors, with a time of its own in each lane. Entries are those of {@link SchurKernel}. */
public interface OrbitalKernel {
    /** The rows of {@link #multiply}'s matrix are a multiple of this. */
    int BLOCK = 4;

    /** Writes the entry {@code e^{2πi · rate · time}} for each rate, to within 2e-9. */
    void phases(double[] rates, double[] times, double[] out);

    /** A real matrix, by rows, times a column of {@code depth} entries: runs of lanes for all real parts, and then all imaginary ones. Block b of the rows is read only from column {@code bands[2b]} up to {@code bands[2b + 1]}. */
    void multiply(float[] matrix, int depth, int[] bands, float[] column, float[] out);
}
