package dev.ettore.lattice.bloch;

import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.GridTransform;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.List;

/**
 * A {@link BlochState} on some modes at later times, under a model that repeats, conserves particles and has no interaction. Its correlations are
 * folded onto a torus, whose momenta move on their own. The torus grows until the result settles, and the last change is its error.
 */
public final class EvolvedSea {
    /** The cells of a torus beyond those that the two ends of a correlation can reach, and its growth. Chosen. */
    private static final int SPARE_CELLS = 4;

    private static final double GROWTH = 1.25;

    /** The most entries of all momenta at all times, which is 800 MB. */
    private static final double MOST_ENTRIES = 1e8;

    /** An estimate of the error in an entry of a covariance. */
    public final double error;

    private final BlochMotion motion;
    private final BlochState initial;
    private final Lattice lattice;
    private final int[] modes;
    private final int[] radii;
    private final PeriodicMatrix polarisations;

    public EvolvedSea(
            Equilibria given,
            Description model,
            List<Double> times,
            int[] modes,
            double tolerance,
            Backend backend,
            Deadline deadline) {
        Description source = given.source(model);
        this.modes = modes;
        lattice = model.lattice();
        motion = new BlochMotion(source, given.state().chemicalPotential(), model, times, deadline);
        initial = new BlochState(given, source, motion.cell, tolerance, backend, _ -> {});
        radii = initial.radii(modes);
        double cells = 2 * (motion.reach + Arrays.stream(radii).max().orElseThrow()) + SPARE_CELLS;
        if (!fits(GROWTH * cells))
            throw new ProblemException(
                    Keys.TIMES, "the motion needs more momenta than the limit; take fewer or shorter times");
        PeriodicMatrix coarse = onTorus(cells, deadline);
        double change;
        do {
            cells *= GROWTH;
            PeriodicMatrix fine = onTorus(cells, deadline);
            change = fine.distance(coarse);
            coarse = fine;
        } while (change > Math.max(tolerance, integral(cells, deadline).error()) && fits(GROWTH * cells));
        polarisations = coarse;
        error = change + integral(cells, deadline).error() + motion.error;
    }

    private int[] rings(double cells) {
        return Arrays.stream(motion.cell.counts)
                .map(count -> (int) Math.min(cells, count == 0 ? cells : count))
                .toArray();
    }

    private boolean fits(double cells) {
        double entries = 0;
        for (UnitCell.Block block : motion.cell.blocks) entries += 2.0 * block.size() * block.size() * motion.times();
        return Arrays.stream(rings(cells)).allMatch(ring -> ring <= GridTransform.LONGEST)
                && Arrays.stream(rings(cells)).asDoubleStream().reduce(entries, (a, b) -> a * b) <= MOST_ENTRIES;
    }

    private BlochState.Integral integral(double cells, Deadline deadline) {
        return initial.reachingRound(new Grid(rings(cells)), deadline);
    }

    private PeriodicMatrix onTorus(double cells, Deadline deadline) {
        PeriodicMatrix folded = integral(cells, deadline).polarisations().foldedOnto(new Grid(rings(cells)));
        return initial.grid(rings(cells), new double[0], deadline).evolved(folded, motion, radii);
    }

    /** At the time with this index. */
    public Covariance at(int time, Deadline deadline) {
        return polarisations.slice(time, motion.times()).on(modes, motion.cell, lattice, motion.cell.counts, deadline);
    }
}
