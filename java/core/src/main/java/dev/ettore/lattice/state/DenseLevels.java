package dev.ettore.lattice.state;

import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;

/** The levels of any matrix, with its eigenvectors written out. */
record DenseLevels(Spectrum spectrum, RowKernel rows) implements Levels {
    @Override
    public double[] values() {
        return spectrum.values;
    }

    @Override
    public void forEachEntry(double[] weights, int[] indices, Hermitian.Entries sink, Deadline deadline) {
        int count = weights.length;
        int n = rows.padded(count);
        double[] padded = Arrays.copyOf(weights, n);
        double[][] picked = new double[indices.length][2 * n];
        for (int i = 0; i < picked.length; i++) {
            System.arraycopy(spectrum.vectors[indices[i]], 0, picked[i], 0, count);
            System.arraycopy(spectrum.vectors[indices[i]], count, picked[i], n, count);
        }
        double[] out = new double[RowKernel.CONTRACTION];
        for (int i = 0; i < picked.length; i++) {
            deadline.check();
            for (int j = i; j < picked.length; j++) {
                rows.contract(picked[j], picked[i], padded, n, out);
                sink.accept(i, j, out[2], out[3]);
            }
        }
    }
}
