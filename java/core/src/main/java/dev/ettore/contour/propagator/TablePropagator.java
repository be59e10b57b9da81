package dev.ettore.contour.propagator;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;

/** Rows by Lagrange interpolation between eight nodes of a uniform grid in time. */
public final class TablePropagator extends Propagator {
    /** The phase between nodes. The remainder is then at most 43.07 × 0.35⁸ / 8! = 2.5e-7. */
    private static final double STEP_PHASE = 0.35;

    /** That remainder, and the 1e-8 of all the steps, rounded up. */
    private static final double ROW_ERROR = 3e-7;

    private static final int BEFORE = RowKernel.STENCIL / 2 - 1;
    /** {@code 1 / Π_{q≠p} (p − q)}. */
    private static final double[] DENOMINATORS = {
        -1 / 5040.0, 1 / 720.0, -1 / 240.0, 1 / 144.0, -1 / 144.0, 1 / 240.0, -1 / 720.0, 1 / 5040.0
    };

    private final RowKernel kernel;
    private final double step;
    private final int origin;
    /** For each x, its rows at all nodes. */
    private final double[][] table;

    private static double step(FreeDynamics h, Span span) {
        return STEP_PHASE / Math.max(h.frequency(), STEP_PHASE / Math.max(span.reach(), 1e-100));
    }

    public static double bytes(FreeDynamics h, Span span) {
        return 16.0 * h.size() * h.size() * ((span.latest() - span.earliest()) / step(h, span) + RowKernel.STENCIL);
    }

    TablePropagator(FreeDynamics h, double[][] basis, Span span, RowKernel kernel, Deadline deadline) {
        super(kernel.padded(h.size()), 2.0 * RowKernel.STENCIL * h.size(), ROW_ERROR);
        this.kernel = kernel;
        step = step(h, span);
        origin = (int) Math.ceil(-span.earliest() / step) + BEFORE;
        int nodes = origin + (int) (span.latest() / step) + RowKernel.STENCIL - BEFORE + 1;
        table = new double[h.size()][];
        for (int x = 0; x < table.length; x++) {
            deadline.check();
            table[x] = new double[nodes * 2 * n];
        }
        for (int direction = -1; direction <= 1; direction += 2) {
            double[][] rows = Arrays.stream(basis).map(double[]::clone).toArray(double[][]::new);
            for (int node = origin; node >= 0 && node < nodes; node += direction) {
                deadline.check();
                if (node != origin)
                    h.constant().orElseThrow().evolve(rows, n, direction * step, 1e-8 / nodes, kernel, deadline);
                for (int x = 0; x < rows.length; x++) System.arraycopy(rows[x], 0, table[x], node * 2 * n, 2 * n);
            }
        }
    }

    @Override
    public Cursor cursor() {
        return new Cursor() {
            private final double[] weights = new double[RowKernel.STENCIL];
            private int first;

            @Override
            public void seek(double time) {
                double position = time / step + origin;
                first = Math.max((int) position - BEFORE, 0);
                double offset = position - first;
                double product = 1;
                for (int p = 0; p < RowKernel.STENCIL; p++) {
                    weights[p] = DENOMINATORS[p] * product;
                    product *= offset - p;
                }
                product = 1;
                for (int p = RowKernel.STENCIL - 1; p >= 0; p--) {
                    weights[p] *= product;
                    product *= offset - p;
                }
            }

            @Override
            public void row(int x, double[] out) {
                kernel.interpolate(table[x], first, weights, out, n);
            }
        };
    }
}
