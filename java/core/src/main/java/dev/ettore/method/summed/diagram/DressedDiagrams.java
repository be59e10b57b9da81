package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.Spread;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The diagrams of a one-body observable that is a sum over the lattice, from order 2 on.
 *
 * <p>Its commutator with the latest vertex is that vertex with one leg dressed, which sums exactly over all the
 * observable's terms. Their signs cancel far more than samples of them would. Where the system repeats, the vertex
 * need only lie in one cell, and a local observable can be replaced by its mean over the lattice.
 */
public final class DressedDiagrams implements Diagrams {
    /** The operations of a dressed contraction, timed beside the plain ones. */
    private static final double LOOK_UP_COST = 330;

    /** The vertices, with those of one cell as the terms of observable 0. */
    private final WickDiagrams wick;

    private final Dressing dressing;
    private final Spread spread;
    private final Optional<LocalForm> twinForm;

    /** The spread is that of {@link #spread(WickDiagrams, Span, Deadline)}. */
    public DressedDiagrams(WickDiagrams general, Dressing dressing, Spread spread) {
        this.dressing = dressing;
        this.spread = spread;
        twinForm = DressedTwinIntegrand.form(general, dressing);
        Translations cells = general.sectors.getFirst().orbitals().translations();
        double shifts = (double) cells.size() / cells.classes();
        wick = general.observing(Arrays.stream(general.vertices())
                .map(vertex -> vertex.times(shifts * shareInFirstCell(vertex, cells)))
                .filter(vertex -> vertex.magnitude() > 0)
                .toArray(Insertion[]::new));
    }

    /** The shares of a vertex and its shifts add up to 1. */
    private static double shareInFirstCell(Insertion vertex, Translations cells) {
        return Arrays.stream(vertex.rows)
                .flatMapToInt(Arrays::stream)
                .mapToDouble(leg -> cells.representative(cells.classOf(leg)) == leg ? 1 : 0)
                .average()
                .orElseThrow();
    }

    public static Spread spread(WickDiagrams general, Span span, Deadline deadline) {
        List<Spread> spreads = general.sectors.stream()
                .map(WickDiagrams.Sector::orbitals)
                .distinct()
                .map(orbitals -> Spread.thereAndBack(orbitals, span, deadline))
                .toList();
        if (spreads.size() > 1) spreads.getFirst().include(spreads.getLast());
        return spreads.getFirst();
    }

    @Override
    public Insertion[] terms(int observable) {
        return wick.terms(0);
    }

    @Override
    public Spread spread() {
        return spread;
    }

    @Override
    public Anchor anchor(int observable) {
        return Anchor.ITSELF;
    }

    @Override
    public WickDiagrams general() {
        return wick;
    }

    @Override
    public Integrand integrand(int observable, int order, boolean rough) {
        boolean liftsPivots = rough && wick.hasZeroPivots;
        return twinForm.<Integrand>map(form -> new DressedTwinIntegrand(wick, dressing, form, order, liftsPivots))
                .orElseGet(() -> new DressedIntegrand(wick, dressing, order, liftsPivots));
    }

    @Override
    public double sampleCost(int observable, int order) {
        if (twinForm.isPresent())
            return TwinSpinSum.cost(wick, twinForm.get(), order - 1) + order * (wick.pairCost() + LOOK_UP_COST);
        int rows = wick.vertexRows();
        return wick.sampleCost(0, order - 1)
                + wick.treeCost(0, order - 1)
                + order * dressing.sectors() * rows * rows * LOOK_UP_COST;
    }
}
