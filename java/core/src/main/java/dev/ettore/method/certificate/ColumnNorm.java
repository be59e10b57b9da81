package dev.ettore.method.certificate;

import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.numeric.pool.Deadline;
import org.hipparchus.linear.ArrayRealVector;

/**
 * A proved upper bound on L(s), the largest ℓ₁ norm of a column of {@code R(u)} over {@code |u| ≤ s}.
 *
 * <p>It is measured on a grid. Between two nodes δ apart, R is within {@code δ²‖K‖²L/8} of its chord, so L there is at
 * most the larger end over {@code 1 − δ²‖K‖²/8}. Past the grid it grows by at most {@code e^{‖K‖δ}}.
 */
final class ColumnNorm {
    /** The grid: radians in a step, their number, and the operations that it may take. They are chosen, and set only how sharp the bound is. */
    private static final double STEP_PHASE = 0.25;

    private static final int LEAST_STEPS = 64;
    private static final int MOST_STEPS = 512;
    private static final double BUDGET = 3e8;
    /** Far above the rounding of the evolution. */
    static final double MARGIN = 1 + 1e-9;

    private final double radius;
    private final double ceiling;
    private final double step;
    /** The bound up to the end of each step. */
    private final double[] bounds;

    /** {@code ceiling} is a bound that holds at all times. */
    ColumnNorm(FreeDynamics free, double reach, double ceiling, Deadline deadline) {
        this.ceiling = ceiling;
        radius = free.frequency();
        step = Math.max(Math.min(reach / LEAST_STEPS, STEP_PHASE / radius), Double.MIN_NORMAL);
        int n = free.size();
        double affordable = BUDGET / (10.0 * n * (free.entries() + n));
        bounds =
                new double[radius == 0 ? 0 : (int) Math.min(Math.min(MOST_STEPS, affordable), Math.ceil(reach / step))];
        for (int a = 0; a < n && bounds.length > 0; a += 2) {
            deadline.check();
            for (int direction = -1; direction <= 1; direction += 2) {
                // R is real, so two columns travel as the real and imaginary parts of one vector.
                double[] columns = new double[2 * n];
                columns[a] = 1;
                columns[n + a + 1] = 1;
                for (int i = 0; i < bounds.length; i++) {
                    free.evolve(columns, direction * i * step, direction * step, deadline);
                    for (int from = 0; from <= n; from += n)
                        bounds[i] = Math.max(bounds[i], new ArrayRealVector(columns, from, n).getL1Norm());
                }
            }
        }
        double running = 1;
        for (int i = 0; i < bounds.length; i++) {
            running = Math.max(running, bounds[i]);
            bounds[i] = Math.min(ceiling, MARGIN * running / (1 - radius * step * radius * step / 8));
        }
    }

    double at(double time) {
        if (time / step < bounds.length) return bounds[(int) (time / step)];
        double last = bounds.length == 0 ? 1 : bounds[bounds.length - 1];
        return Math.min(ceiling, MARGIN * last * Math.exp(radius * (time - bounds.length * step)));
    }

    /** An upper sum for the integral from 0; the bound never decreases, so each piece takes its right end. */
    double integral(double time) {
        double sum = 0;
        for (int i = 0; i < bounds.length && i * step < time; i++) sum += bounds[i] * Math.min(step, time - i * step);
        double start = bounds.length * step;
        for (int piece = 1; piece <= MOST_STEPS && start < time; piece++)
            sum += (time - start) / MOST_STEPS * at(start + (time - start) * piece / MOST_STEPS);
        return MARGIN * sum;
    }
}
