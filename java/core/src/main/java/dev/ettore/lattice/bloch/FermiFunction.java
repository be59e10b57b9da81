package dev.ettore.lattice.bloch;

import dev.ettore.lattice.state.LevelDensity;
import dev.ettore.lattice.state.Occupations;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.RandomStream;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * The polarisation 2n − 1 of single levels of a {@link BlochState}, as measured momenta need it. Where a filling is given, μ comes from
 * a grid, and an error in it that no sum over the zone feels can move a level across the Fermi surface. The constants are
 * chosen, and {@code LatticeLayersTest} holds the error against closed forms.
 *
 * @param error an estimate of how far the polarisation of a level is off
 */
record FermiFunction(DoubleUnaryOperator polarisation, DoubleUnaryOperator error) {
    /** Grids this cheap are refined whatever the target. */
    private static final double CHEAP_GRID = 1e4;

    /** The grids at random offsets, and Student's factor for 99% with that many. */
    private static final int OFFSETS = 8;

    private static final double STUDENT = 3.5;

    /** In the {@link ZoneGrid#cost} of one. They need no transform to real space, and so can be finer than the others. */
    private static final double UNSMEARED_BUDGET = 5 * BlochState.BUDGET;

    /** Such a grid needs this many levels within the thermal width, or all offsets would be biased alike. */
    private static final double LEAST_THERMAL_LEVELS = 30;

    /** With the grids refined until the error of each of these levels is within the tolerance, or they cost too much. */
    static FermiFunction of(BlochState state, double[] levels, double tolerance, Deadline deadline) {
        UnitCell cell = state.cell;
        int points = BlochState.LEAST_POINTS;
        GridFilling coarse = state.filling(points, deadline);
        if (cell.levelSpacing(points) == 0) return new FermiFunction(coarse.sharp, _ -> 0);
        if (state.share.isEmpty()) return around(state, 0, 0, coarse.atFermiLevel);
        double earlierChange = Double.POSITIVE_INFINITY;
        while (true) {
            points = ZoneGrid.finer(points);
            GridFilling fine = state.filling(points, deadline);
            double change = Math.abs(fine.smearedAt.orElse(0) - coarse.smearedAt.orElse(Double.POSITIVE_INFINITY));
            // One change can vanish by chance, so the one before counts too.
            double muError = Math.max(GridFilling.CHANGES_LEFT * change, earlierChange);
            FermiFunction found = fine.smearedAt.isPresent()
                    ? around(state, fine.smearedAt.getAsDouble(), muError, fine.atFermiLevel)
                    : between(fine.sharp, coarse.sharp);
            boolean isCheap = ZoneGrid.cost(cell, points) < CHEAP_GRID;
            if (found.worstError(levels) <= (isCheap ? Math.min(tolerance, BlochState.FINEST) : tolerance))
                return found;
            if (!state.canRefine(points))
                return fine.smearedAt.isPresent() && Double.isFinite(state.beta)
                        ? found.orUnsmeared(state, levels, tolerance, deadline)
                        : found;
            coarse = fine;
            earlierChange = change;
        }
    }

    private static FermiFunction around(BlochState state, double mu, double muError, double atFermiLevel) {
        DoubleUnaryOperator sharp = Occupations.around(mu, state.beta, atFermiLevel);
        return new FermiFunction(
                sharp,
                level -> Math.max(
                        sharp.applyAsDouble(level - muError) - sharp.applyAsDouble(level),
                        sharp.applyAsDouble(level) - sharp.applyAsDouble(level + muError)));
    }

    private static FermiFunction between(DoubleUnaryOperator fine, DoubleUnaryOperator coarse) {
        return new FermiFunction(
                fine,
                level -> Math.min(
                        2,
                        GridFilling.CHANGES_LEFT * Math.abs(fine.applyAsDouble(level) - coarse.applyAsDouble(level))));
    }

    double worstError(double[] levels) {
        return Arrays.stream(levels).map(error).max().orElse(0);
    }

    /** Smearing biases μ near a van Hove point. A plain sum over a grid at a random offset has no bias, and several of them show their scatter. */
    private FermiFunction orUnsmeared(BlochState state, double[] levels, double tolerance, Deadline deadline) {
        FermiFunction best = this;
        RandomStream random = new RandomStream(0);
        for (int points = 4 * BlochState.LEAST_POINTS;
                best.worstError(levels) > tolerance && ZoneGrid.cost(state.cell, points) <= UNSMEARED_BUDGET;
                points = ZoneGrid.finer(points)) {
            double[] mus = new double[OFFSETS];
            for (int i = 0; i < OFFSETS && (i == 0 || !Double.isNaN(mus[i - 1])); i++)
                mus[i] = unsmearedChemicalPotential(state, points, random, deadline);
            double mean = Arrays.stream(mus).average().orElseThrow();
            if (Double.isNaN(mean)) continue;
            double squares =
                    Arrays.stream(mus).map(mu -> (mu - mean) * (mu - mean)).sum();
            FermiFunction found = around(state, mean, STUDENT * Math.sqrt(squares / (OFFSETS - 1) / OFFSETS), 0);
            if (found.worstError(levels) < best.worstError(levels)) best = found;
        }
        return best;
    }

    /** μ on one grid, or NaN if that is too coarse. */
    private static double unsmearedChemicalPotential(
            BlochState state, int points, RandomStream random, Deadline deadline) {
        double[] origin = Arrays.stream(state.cell.counts)
                .mapToDouble(count -> count == 0 ? 2 * Math.PI * random.uniform() : 0)
                .toArray();
        double[] levels = state.grid(state.cell.grid(points), origin, deadline).allLevels();
        DoubleFunction<DoubleUnaryOperator> at = mu -> Occupations.around(mu, state.beta, 0);
        LevelDensity density = new LevelDensity(levels, 1 / state.beta);
        double mu = density.reaching(
                state.share.orElseThrow(), at, state.cell.bandwidth() + Occupations.SATURATED / state.beta);
        return levels.length * density.mean(at.apply(mu).andThen(p -> 1 - p * p)) < LEAST_THERMAL_LEVELS
                ? Double.NaN
                : mu;
    }
}
