package dev.ettore.lattice.state;

import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The levels of a matrix that repeats on a closed lattice, from one small block for each momentum. */
public final class BlochBands implements Levels {
    private final Translations translations;
    private final List<Spectrum> blocks;

    BlochBands(Hermitian matrix, Translations translations, Backend backend, Deadline deadline) {
        this.translations = translations;
        blocks = IntStream.range(0, translations.cells().size)
                .mapToObj(BlochTransform.blocks(matrix, translations, deadline))
                .map(block -> block.spectrum(backend, deadline))
                .toList();
    }

    @Override
    public double[] values() {
        return blocks.stream()
                .flatMapToDouble(block -> Arrays.stream(block.values))
                .toArray();
    }

    @Override
    public void forEachEntry(double[] weights, int[] indices, Hermitian.Entries sink, Deadline deadline) {
        Grid cells = translations.cells();
        int n = translations.classes();
        double[] byMomentum = new double[2 * n * n * cells.size];
        for (int k = 0; k < cells.size; k++) {
            deadline.check();
            double[] block = weighted(blocks.get(k).vectors, Arrays.copyOfRange(weights, k * n, (k + 1) * n));
            System.arraycopy(block, 0, byMomentum, k * block.length, block.length);
        }
        double[] byCell = new BlochTransform(cells).toCells(byMomentum, cells, deadline);
        for (int i = 0; i < indices.length; i++) {
            deadline.check();
            for (int j = i; j < indices.length; j++) {
                int at = 2 * translations.blockEntry(indices[i], indices[j]);
                sink.accept(i, j, byCell[at], byCell[at + 1]);
            }
        }
    }

    /** {@code V w V†}, by row, column, and real or imaginary part. */
    public static double[] weighted(double[][] v, double[] weights) {
        int n = v.length;
        double[] product = new double[2 * n * n];
        for (int a = 0, at = 0; a < n; a++) {
            for (int b = 0; b < n; b++, at += 2) {
                for (int m = 0; m < n; m++) {
                    product[at] += weights[m] * (v[a][m] * v[b][m] + v[a][n + m] * v[b][n + m]);
                    product[at + 1] += weights[m] * (v[a][n + m] * v[b][m] - v[a][m] * v[b][n + m]);
                }
            }
        }
        return product;
    }
}
