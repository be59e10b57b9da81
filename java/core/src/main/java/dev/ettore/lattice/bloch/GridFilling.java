package dev.ettore.lattice.bloch;

import dev.ettore.lattice.state.EquilibriumState;
import dev.ettore.lattice.state.LevelDensity;
import dev.ettore.lattice.state.Occupations;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.util.KthSelector;

/**
 * How an equilibrium state fills the levels of one {@link ZoneGrid}. A Fermi surface that is too sharp for the grid is smeared as Methfessel and Paxton do (see {@link Occupations#smeared}). Each
 * function gives the polarisation 2n − 1 of a level. The constants are chosen, and {@code LatticeLayersTest} and {@code InfiniteTest}
 * hold the results against closed forms.
 */
final class GridFilling {
    /** In the {@link UnitCell#levelSpacing}: the smearing, and the temperature that needs none. */
    private static final double SMEARING = 1.2;

    private static final double RESOLVED_TEMPERATURE = 0.7;

    /** In the same: how far outside the bands the search for μ starts. */
    private static final double BRACKET = 40;

    /** In its own width: how far the smearing reaches. */
    private static final double REACH = 3;

    /** Next to the edge of a band or a van Hove point, a result settles only as fast as the smearing shrinks. Twice its last change is then left, and this has a margin. */
    static final double CHANGES_LEFT = 3;

    /** Beside the bandwidth: how near a level must be to a chemical potential that was found on a grid, to count as at it. */
    private static final double AT_FERMI_LEVEL = 1e-7;

    /** The same beside its distance from the edge of a band, since a sea may be shallower than that. */
    private static final double AT_SHALLOW_FERMI_LEVEL = 1e-4;

    final ZoneGrid grid;

    /** What is summed over the grid. */
    final DoubleUnaryOperator summed;

    /** For a single level, with no smearing. */
    final DoubleUnaryOperator sharp;

    /** The chemical potential, if the grid is smeared. */
    final OptionalDouble smearedAt;

    /** An error that a comparison of two grids would not show, since a small pocket of the Fermi sea can escape both. */
    final double hiddenPocket;

    /** Whether the smearing reaches past the edge of a band. Sums then settle slowly and unevenly. */
    final boolean smearsAnEdge;

    /** How near a level must be to the chemical potential, to be half filled in a ground state. */
    final double atFermiLevel;

    private final UnitCell cell;
    private final int points;
    private final double[] levels;
    private final double beta;
    private final OptionalDouble share;

    /** Of the smearing, or 0. */
    private final double width;

    GridFilling(BlochState state, int points, Consumer<String> warnings, Deadline deadline) {
        cell = state.cell;
        this.points = points;
        beta = state.beta;
        share = state.share;
        grid = state.grid(cell.grid(points), new double[0], deadline);
        levels = grid.allLevels();
        double spacing = cell.levelSpacing(points);
        boolean isFullOrEmpty = spacing > 0 && share.isPresent() && share.getAsDouble() % 1 == 0;
        boolean isResolved = isFullOrEmpty || 1 / beta >= RESOLVED_TEMPERATURE * spacing;
        double equal = EquilibriumState.DEGENERATE * cell.bandwidth();
        List<DoubleSummaryStatistics> bands = grid.bands();
        double fermi = share.isEmpty() ? 0 : wholeBandsUpTo(bands, share.getAsDouble());
        if (!isResolved && hasFermiSurface(bands, fermi, share, equal)) {
            width = width();
            DoubleUnaryOperator smeared = Occupations.smeared(beta, width);
            DoubleFunction<DoubleUnaryOperator> at = mu -> level -> smeared.applyAsDouble(level - mu);
            double mu = share.isEmpty()
                    ? 0
                    : new LevelDensity(levels, width)
                            .reaching(share.getAsDouble(), at, cell.bandwidth() + BRACKET * spacing);
            summed = at.apply(mu);
            double toEdge = Double.POSITIVE_INFINITY;
            for (DoubleSummaryStatistics band : bands)
                toEdge = Math.min(toEdge, Math.min(Math.abs(band.getMin() - mu), Math.abs(band.getMax() - mu)));
            atFermiLevel = Math.max(
                    share.isEmpty() ? equal : 0,
                    Math.min(AT_FERMI_LEVEL * cell.bandwidth(), AT_SHALLOW_FERMI_LEVEL * toEdge));
            sharp = Occupations.around(mu, beta, atFermiLevel);
            smearedAt = OptionalDouble.of(mu);
            smearsAnEdge = toEdge < REACH * width;
            hiddenPocket = 0;
            return;
        }
        sharp = isFullOrEmpty ? _ -> 2 * share.orElseThrow() - 1 : unsmeared(!isResolved, fermi, equal, warnings);
        summed = sharp;
        width = 0;
        atFermiLevel = equal;
        smearedAt = OptionalDouble.empty();
        smearsAnEdge = false;
        hiddenPocket = !isResolved && hasLevelWithin(spacing, fermi) ? 1.0 / levels.length : 0;
    }

    /** The edge of a band can lie between the grid's momenta, so an insulator's step is put in the middle of its gap. */
    private DoubleUnaryOperator unsmeared(
            boolean mayBeInsulator, double fermi, double equal, Consumer<String> warnings) {
        return mayBeInsulator && Double.isInfinite(beta) && !hasLevelWithin(equal, fermi)
                ? Occupations.around(fermi, beta, equal)
                : Occupations.sharp(levels, beta, share, equal, warnings);
    }

    private boolean hasLevelWithin(double distance, double energy) {
        return Arrays.stream(levels).anyMatch(level -> Math.abs(level - energy) <= distance);
    }

    /** The few particles or holes of a band that is nearly empty or full are slow, so their levels lie closer and need less smearing. */
    private double width() {
        double fermi = share.isEmpty()
                ? 0
                : new KthSelector().select(levels.clone(), null, (int) (share.getAsDouble() * levels.length));
        DoubleSummaryStatistics range = Arrays.stream(levels).summaryStatistics();
        double depth = Math.min(fermi - range.getMin(), range.getMax() - fermi);
        double needed = SMEARING * cell.levelSpacing(points);
        for (double last = Double.POSITIVE_INFINITY; needed < 0.99 * last; ) {
            last = needed;
            needed = Math.min(last, SMEARING * cell.levelSpacingNearEdge(points, depth + REACH * (last + 1 / beta)));
        }
        return needed;
    }

    /** If the bands fill one after another: half way between the top of the last that this share reaches, and the bottom of the first that it does not fill. */
    private static double wholeBandsUpTo(List<DoubleSummaryStatistics> bands, double share) {
        double filled = Occupations.filled(share, bands.size());
        double[] tops = bands.stream()
                .mapToDouble(DoubleSummaryStatistics::getMax)
                .sorted()
                .toArray();
        double[] bottoms = bands.stream()
                .mapToDouble(DoubleSummaryStatistics::getMin)
                .sorted()
                .toArray();
        return (tops[Math.max(0, (int) Math.ceil(filled) - 1)] + bottoms[Math.min((int) filled, bottoms.length - 1)])
                / 2;
    }

    /** A filling has none only if whole bands hold it, with any part of a flat one. A few particles have one even where the grid has no level inside it. */
    private static boolean hasFermiSurface(
            List<DoubleSummaryStatistics> bands, double fermi, OptionalDouble share, double equal) {
        if (bands.stream().anyMatch(band -> band.getMin() < fermi - equal && band.getMax() > fermi + equal))
            return true;
        if (share.isEmpty()) return false;
        double filled = Occupations.filled(share.getAsDouble(), bands.size());
        long begun =
                bands.stream().filter(band -> band.getMin() < fermi - equal).count();
        long whole =
                bands.stream().filter(band -> band.getMax() <= fermi + equal).count();
        return filled < begun || filled > whole;
    }

    /** The mean of the true polarisation's square. Smearing would lower it, so that case goes by {@code P² = 1 + (2/β) dP/dε}. */
    double meanSquare() {
        if (smearedAt.isPresent() && Double.isInfinite(beta)) return 1;
        double step = 1e-4 * width;
        DoubleUnaryOperator square = smearedAt.isPresent()
                ? level -> 1 + (summed.applyAsDouble(level + step) - summed.applyAsDouble(level - step)) / (beta * step)
                : level -> Math.pow(summed.applyAsDouble(level), 2);
        return new LevelDensity(levels, width).mean(square);
    }
}
