package dev.ettore.state;

import dev.ettore.hamiltonian.Region;
import dev.ettore.keys.Keys;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.ProblemException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The ground or thermal state of a lattice that is infinite, or too large to write out, from its Bloch Hamiltonian. A ring has its own
 * momenta. An infinite direction gets a grid, which is refined until the correlations settle; the last change is their error.
 */
public final class BlochState implements InitialState {
    public static final double FINEST = 3e-7;

    /** In the work of one momentum of a single band: where refinement stops, and what is refused. */
    private static final double BUDGET = 3e6;

    private static final double LIMIT = 3e7;
    private static final int LEAST_POINTS = 12;

    /** In the most that a level changes from one momentum to the next: the smearing, and the temperature that needs none. */
    private static final double SMEARING = 1.2;

    private static final double RESOLVED_TEMPERATURE = 0.7;

    /** Beside the bandwidth: how near a level must be to a chemical potential that was found on a grid, to count as at it. */
    private static final double AT_FERMI_LEVEL = 1e-7;

    final UnitCell cell;
    private final Lattice lattice;
    private final int modesPerSite;
    private final double beta;
    private final double tolerance;
    private final OptionalDouble share;
    private final Backend backend;
    private final Consumer<String> warnings;
    private volatile @Nullable Integral latest;

    /** @param exact gives the polarisation of a level with no smearing */
    record Integral(List<Integer> radii, Shifts polarisations, double error, DoubleUnaryOperator exact) {}

    public BlochState(
            Equilibria given, LatticeModel source, double tolerance, Backend backend, Consumer<String> warnings) {
        this.tolerance = tolerance;
        this.backend = backend;
        this.warnings = warnings;
        lattice = source.lattice();
        modesPerSite = source.modesPerSite();
        beta = given.state().beta();
        cell = new UnitCell(source, given.state().chemicalPotential());
        share = given.share(source, cell.conserving);
    }

    public static boolean isNeededFor(LatticeModel model) {
        return model.lattice().infinite().contains(true)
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

    private int[] radii(int[] modes) {
        return IntStream.range(0, cell.periods.length)
                .map(d -> {
                    int[] held = Arrays.stream(modes)
                            .map(mode -> Math.floorDiv(lattice.coordinate(mode / modesPerSite, d), cell.periods[d]))
                            .distinct()
                            .toArray();
                    return Arrays.stream(held)
                            .flatMap(a ->
                                    Arrays.stream(held).map(b -> Math.abs(UnitCell.nearest(a - b, cell.counts[d]))))
                            .max()
                            .orElse(0);
                })
                .toArray();
    }

    Integral integral(int[] radii, Deadline deadline) {
        Integral known = latest;
        if (known != null && known.radii.equals(Arrays.stream(radii).boxed().toList())) return known;
        int points = Math.max(
                LEAST_POINTS,
                2
                                * IntStream.range(0, radii.length)
                                        .filter(d -> cell.counts[d] == 0)
                                        .map(d -> radii[d])
                                        .max()
                                        .orElse(0)
                        + 2);
        if (cost(finer(points)) > LIMIT)
            throw new ProblemException(
                    Keys.STATE_KIND,
                    "the state needs more momenta than the limit; take a smaller cell, a shorter time, or an infinite lattice in place of a long ring");
        known = onGrid(points, radii, deadline);
        for (boolean refines = lattice.infinite().contains(true);
                refines;
                refines = known.error > tolerance && cost(finer(points)) <= BUDGET) {
            points = finer(points);
            Integral fine = onGrid(points, radii, deadline);
            Shifts coarse = known.polarisations;
            double change = IntStream.range(0, coarse.count)
                    .mapToDouble(shift -> fine.polarisations.distance(shift, coarse))
                    .max()
                    .orElseThrow();
            known = new Integral(fine.radii, fine.polarisations, change + fine.error, fine.exact);
        }
        latest = known;
        return known;
    }

    /** Multiples of 6 hold the corners of square and hexagonal zones. */
    private static int finer(int points) {
        return 6 * Math.ceilDiv(points, 4);
    }

    private int[] grid(int points) {
        return Arrays.stream(cell.counts)
                .map(count -> count == 0 ? points : count)
                .toArray();
    }

    private double cost(int points) {
        return Arrays.stream(grid(points)).asDoubleStream().reduce(ZoneGrid.cost(cell), (a, b) -> a * b);
    }

    private Integral onGrid(int points, int[] radii, Deadline deadline) {
        ZoneGrid grid = new ZoneGrid(cell, grid(points), backend, deadline);
        double[] levels = grid.allLevels();
        double bandwidth = cell.rowSum(_ -> 1);
        double equal = EquilibriumState.DEGENERATE * bandwidth;
        double change = 2
                * Math.PI
                / points
                * IntStream.range(0, radii.length)
                        .filter(d -> cell.counts[d] == 0)
                        .mapToDouble(
                                d -> cell.rowSum(hop -> Math.abs(hop.shift().get(d))))
                        .max()
                        .orElse(0);
        List<Integer> key = Arrays.stream(radii).boxed().toList();
        double fermi = share.isEmpty() ? 0 : fermiLevel(levels);
        if (change == 0 || 1 / beta >= RESOLVED_TEMPERATURE * change || !grid.crosses(fermi, equal)) {
            DoubleUnaryOperator exact = Occupations.sharp(
                    levels, beta, share, equal, lattice.infinite().contains(true) ? _ -> {} : warnings);
            // A pocket of the Fermi sea can lie between the momenta of two grids.
            boolean mayHidePocket = change > 0
                    && 1 / beta < RESOLVED_TEMPERATURE * change
                    && Arrays.stream(levels).anyMatch(level -> Math.abs(level - fermi) < change);
            return new Integral(
                    key,
                    grid.inRealSpace(exact, radii),
                    mayHidePocket && share.isEmpty() ? 1.0 / levels.length : 0,
                    exact);
        }
        DoubleUnaryOperator smeared = Occupations.smeared(beta, SMEARING * change);
        DoubleFunction<DoubleUnaryOperator> at = mu -> level -> smeared.applyAsDouble(level - mu);
        double mu =
                share.isEmpty() ? 0 : Occupations.reaching(levels, share.getAsDouble(), at, bandwidth + 40 * change);
        DoubleUnaryOperator exact =
                Occupations.sharp(new double[0], beta, OptionalDouble.empty(), AT_FERMI_LEVEL * bandwidth, _ -> {});
        return new Integral(key, grid.inRealSpace(at.apply(mu), radii), 0, level -> exact.applyAsDouble(level - mu));
    }

    /** Half way between the last level that the filling reaches and the next. */
    private double fermiLevel(double[] levels) {
        double[] sorted = Arrays.stream(levels).sorted().toArray();
        int filled = (int) Math.round(share.orElseThrow() * sorted.length);
        return (sorted[Math.max(filled - 1, 0)] + sorted[Math.min(filled, sorted.length - 1)]) / 2;
    }

    ZoneGrid grid(int[] points, Deadline deadline) {
        return new ZoneGrid(cell, points, backend, deadline);
    }
}
