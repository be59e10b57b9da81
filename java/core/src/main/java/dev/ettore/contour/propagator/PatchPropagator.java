package dev.ettore.contour.propagator;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;
import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.motion.DrivenDynamics;
import dev.ettore.lattice.motion.DrivenPatches;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.numeric.pool.Deadline;

/** The rows of a driven propagator, as polynomials on {@link DrivenPatches}. */
final class PatchPropagator extends Propagator {
    /** The error of the patches, rounded up. */
    private static final double ROW_ERROR = 1e-6;

    private final RowKernel kernel;
    private final DrivenPatches forwards;
    private final DrivenPatches backwards;

    /** For each x, the coefficients of its row on every patch, with those of negative times last. */
    private final double[][] table;

    PatchPropagator(DrivenDynamics h, double[][] basis, Span span, Backend backend, Deadline deadline) {
        super(backend.rows().padded(h.size()), 2.0 * TERMS * h.size(), ROW_ERROR);
        kernel = backend.rows();
        forwards = new DrivenPatches(h, span.latest(), deadline);
        backwards = new DrivenPatches(h, span.earliest(), deadline);
        double length = 2.0 * n * TERMS * (forwards.count() + backwards.count());
        requireHeap(h, Double.BYTES * length * h.size());
        table = new double[h.size()][(int) length];
        fill(forwards, 0, basis, backend.blocks(), deadline);
        fill(backwards, forwards.count(), basis, backend.blocks(), deadline);
    }

    private void fill(DrivenPatches patches, int firstPatch, double[][] basis, BlockKernel blocks, Deadline deadline) {
        DrivenPatches.Mover mover = patches.new Mover(blocks, deadline);
        for (int first = 0; first < table.length; first += VECTORS) {
            int columns = Math.min(VECTORS, table.length - first);
            double[] block = new double[table.length * STRIDE];
            for (int x = 0; x < table.length; x++)
                for (int part = 0; part < 2; part++)
                    System.arraycopy(basis[x], part * n + first, block, x * STRIDE + part * VECTORS, columns);
            for (int patch = 0; patch < patches.count(); patch++) {
                mover.expand(block, patch, true);
                for (int row = 0; row < 2 * TERMS; row++) {
                    double[] power = mover.coefficients[row / 2];
                    int to = ((firstPatch + patch) * 2 * TERMS + row) * n + first;
                    for (int x = 0; x < table.length; x++)
                        System.arraycopy(power, x * STRIDE + row % 2 * VECTORS, table[x], to, columns);
                }
            }
        }
    }

    @Override
    public Cursor cursor() {
        return new Cursor() {
            private final double[] powers = new double[TERMS];
            private int first;

            @Override
            public void seek(double time) {
                double position = time < 0 || forwards.count() == 0
                        ? forwards.count() + backwards.position(time)
                        : forwards.position(time);
                first = ((int) position) * TERMS;
                powers[0] = 1;
                for (int p = 1; p < TERMS; p++) powers[p] = powers[p - 1] * (2 * (position - (int) position) - 1);
            }

            @Override
            public void row(int x, double[] out) {
                kernel.interpolate(table[x], first, powers, out, n);
            }
        };
    }
}
