package dev.ettore.lattice.bloch;

import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.HashSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The ground or thermal state of a lattice that is infinite, or too large to write out, from its Bloch Hamiltonian. A ring has its own
 * momenta. An infinite direction gets a grid, which is refined until the correlations settle; the last change is their error. The constants
 * are chosen, and say how far it goes.
 */
public final class BlochState implements InitialState {
    public static final double FINEST = 3e-7;

    /** In the work of one momentum of a single band: where refinement stops, and what is refused. */
    static final double BUDGET = 3e6;

    private static final double LIMIT = 3e7;
    static final int LEAST_POINTS = 12;

    final UnitCell cell;
    final double beta;

    /** Of the levels, the share that is filled, if that is given in place of the chemical potential. */
    final OptionalDouble share;

    private final Equilibria given;
    private final Description source;
    private final Lattice lattice;
    private final double tolerance;
    private final Backend backend;
    private final Consumer<String> warnings;
    private volatile @Nullable Integral latest;

    /** @param meanSquare see {@link GridFilling#meanSquare} */
    record Integral(PeriodicMatrix polarisations, double error, double meanSquare) {}

    public BlochState(Equilibria given, Description source, Backend backend, Consumer<String> warnings) {
        this(given, source, new UnitCell(source, given.state().chemicalPotential()), FINEST, backend, warnings);
    }

    BlochState(
            Equilibria given,
            Description source,
            UnitCell cell,
            double tolerance,
            Backend backend,
            Consumer<String> warnings) {
        this.given = given;
        this.source = source;
        this.tolerance = tolerance;
        this.backend = backend;
        this.warnings = warnings;
        lattice = source.lattice();
        beta = given.state().beta();
        this.cell = cell;
        share = given.share(source, cell.conserving);
    }

    BlochState refinedTo(double tolerance, Consumer<String> warnings) {
        return new BlochState(given, source, cell, tolerance, backend, warnings);
    }

    public static boolean isNeededFor(Description model) {
        return model.isInfinite()
                || (model.modes() > Region.MAX_MODES
                        && model.lattice().periodic().contains(true));
    }

    @Override
    public Covariance on(int[] modes, Deadline deadline) {
        return integral(radii(modes), deadline).polarisations.on(modes, cell, lattice, cell.counts, deadline);
    }

    @Override
    public double error(int[] modes, Deadline deadline) {
        return integral(radii(modes), deadline).error;
    }

    /** By direction, the most cells that two of these modes lie apart. */
    int[] radii(int[] modes) {
        int[] radii = new int[cell.periods.length];
        for (int d = 0; d < radii.length; d++) {
            Set<Integer> held = new HashSet<>();
            for (int mode : modes)
                held.add(Math.floorDiv(lattice.coordinate(mode / source.modesPerSite(), d), cell.periods[d]));
            for (int a : held)
                for (int b : held) radii[d] = Math.max(radii[d], Math.abs(Grid.shortest(a - b, cell.counts[d])));
        }
        return radii;
    }

    /** With the correlations half way round a torus. */
    Integral reachingRound(Grid torus, Deadline deadline) {
        return integral(Arrays.stream(torus.lengths()).map(ring -> ring / 2).toArray(), deadline);
    }

    private Integral integral(int[] radii, Deadline deadline) {
        Integral known = latest;
        Grid shifts = ZoneGrid.within(radii);
        if (known != null && Arrays.equals(known.polarisations.shifts().lengths(), shifts.lengths())) return known;
        int points = LEAST_POINTS;
        for (int d = 0; d < radii.length; d++) if (cell.counts[d] == 0) points = Math.max(points, 2 * radii[d] + 2);
        if (ZoneGrid.cost(cell, ZoneGrid.finer(points)) > LIMIT)
            throw new ProblemException(
                    Keys.STATE_KIND,
                    "the state needs more momenta than the limit; take a smaller cell, a shorter time, or an infinite lattice in place of a long ring");
        GridFilling filling = filling(points, deadline);
        known = new Integral(
                filling.grid.inRealSpace(filling.summed, radii), filling.hiddenPocket, filling.meanSquare());
        double earlierChange = 0;
        boolean needsSecondLook = false;
        for (boolean refines = lattice.infinite().contains(true);
                refines;
                refines = (known.error > tolerance || needsSecondLook) && canRefine(points)) {
            points = ZoneGrid.finer(points);
            filling = filling(points, deadline);
            PeriodicMatrix fine = filling.grid.inRealSpace(filling.summed, radii);
            double change = fine.distance(known.polarisations);
            double left = filling.smearsAnEdge ? Math.max(GridFilling.CHANGES_LEFT * change, earlierChange) : change;
            known = new Integral(fine, left + filling.hiddenPocket, filling.meanSquare());
            // Two smeared grids can agree by chance, so the first such change is never the last.
            needsSecondLook = filling.smearedAt.isPresent() && earlierChange == 0 && change > 0;
            earlierChange = change;
        }
        latest = known;
        return known;
    }

    boolean canRefine(int points) {
        return ZoneGrid.cost(cell, ZoneGrid.finer(points)) <= BUDGET;
    }

    GridFilling filling(int points, Deadline deadline) {
        return new GridFilling(this, points, lattice.infinite().contains(true) ? _ -> {} : warnings, deadline);
    }

    ZoneGrid grid(int[] points, double[] origin, Deadline deadline) {
        return new ZoneGrid(cell, points, origin, backend, deadline);
    }
}
