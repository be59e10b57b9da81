package dev.ettore.lattice.motion;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;

import dev.ettore.lattice.drive.TaylorFlow;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import java.util.List;
import java.util.Optional;

/**
 * The rows of a driven propagator that repeats, at a list of times. Under a drive a row must go back to time 0 from each time anew,
 * but a column carries on, and the columns of one cell hold every row. One thread.
 */
final class RepeatingRows {
    /** Past this many orbitals in a cell, the rows themselves cost less. It is chosen, and only speed depends on it. */
    private static final int MOST_CLASSES = 64;

    private final DrivenDynamics dynamics;
    private final Translations cells;
    private final List<Double> times;
    private final Deadline deadline;
    private final double[][] columns;
    private final TaylorFlow flow;
    private double reached;

    static Optional<RepeatingRows> of(FreeDynamics free, Translations cells, List<Double> times, Deadline deadline) {
        return free instanceof DrivenDynamics driven && !cells.isTrivial() && cells.classes() <= MOST_CLASSES
                ? Optional.of(new RepeatingRows(driven, cells, times, deadline))
                : Optional.empty();
    }

    private RepeatingRows(DrivenDynamics dynamics, Translations cells, List<Double> times, Deadline deadline) {
        this.dynamics = dynamics;
        this.cells = cells;
        this.times = times;
        this.deadline = deadline;
        // The motion of Majoranas is real, so two columns travel as the parts of one vector.
        columns = new double[Math.ceilDiv(cells.classes(), STRIDE)][cells.size() * STRIDE];
        for (int c = 0; c < cells.classes(); c++)
            columns[c / STRIDE][cells.representative(c) * STRIDE + c % STRIDE] = 1;
        flow = new TaylorFlow(cells.size() * STRIDE);
    }

    /** The rows of a mode's two Majoranas, one after the other. */
    double[] pair(int mode, int time) {
        for (double[] block : columns)
            dynamics.evolve(
                    block, DrivenDynamics.onBlocks(Backend.tuned().blocks()), reached, times.get(time), flow, deadline);
        reached = times.get(time);
        int n = cells.size();
        double[] pair = new double[2 * n];
        for (int i = 0; i < pair.length; i++) {
            int c = cells.classOf(i % n);
            pair[i] = columns[c / STRIDE][cells.relative(i % n, 2 * mode + i / n) * STRIDE + c % STRIDE];
        }
        return pair;
    }
}
