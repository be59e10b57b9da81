package dev.ettore.lattice.cone;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.lattice.symmetry.PointGroup;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.model.Description;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A closed lattice that stands in for a light cone, where both the model and the state repeat. Tables on it go by displacement, so
 * their size grows with the sites and not with their square.
 *
 * <p>It is the whole of a periodic lattice. For a product state it may be the box around the cone, closed on itself: a wave that
 * comes round it has left the cone, so that is no worse than cutting it off. The limits are chosen, and say only where it
 * is taken to pay.
 */
public record Torus(Region region, Covariance state, Translations translations) {
    /** Smaller cones have small tables as they are. */
    private static final int LEAST_MODES = 96;

    private static final int MOST_MODES = 4 * Region.MAX_MODES;

    /** The most modes of the torus for each of the cone's. A cube holds six times its octahedron. */
    private static final int MOST_GROWTH = 8;

    /** Past this phase the tables may not fit, and rows of the propagator are better off on the cone. */
    private static final double MOST_PHASE = 40;

    public static Optional<Torus> around(
            Region cone, Description model, Hamiltonian hamiltonian, InitialState state, Span span, Deadline deadline) {
        if (!model.hasLattice() || model.disorder() > 0) return Optional.empty();
        boolean isWhole = cone.size() == model.modes();
        if (!isWhole
                && (cone.size() < LEAST_MODES || cone.plainFree(span).mean().radius() * span.reach() > MOST_PHASE))
            return Optional.empty();
        Box box = state.isCorrelated() || isWhole
                ? Box.whole(model.lattice())
                : Box.around(model.lattice(), model.modesPerSite(), cone);
        if (!mayPay(box, cone, model, state)) return Optional.empty();
        Optional<Region> closed = isWhole ? Optional.of(cone) : box.closed(hamiltonian, deadline);
        return closed.flatMap(region -> repeating(region, box, cone, state, deadline));
    }

    /** For a cone that meets an open edge: the torus that it would have if the lattice were closed. It is another system. */
    public static Optional<Torus> ignoringEdges(
            Region cone, Description model, double coupling, InitialState state, Deadline deadline) {
        if (!model.hasLattice()
                || model.disorder() > 0
                || state.isCorrelated()
                || !model.lattice().periodic().contains(false)) return Optional.empty();
        Box box = Box.around(LatticeHamiltonian.closed(model.lattice()), model.modesPerSite(), cone);
        if (!mayPay(box, cone, model, state)) return Optional.empty();
        return box.closed(LatticeHamiltonian.periodic(model, coupling), deadline)
                .flatMap(region -> repeating(region, box, cone, state, deadline));
    }

    private static boolean mayPay(Box box, Region cone, Description model, InitialState state) {
        long modes = box.sites() * model.modesPerSite();
        return box.mayRepeat()
                && modes <= (long) MOST_GROWTH * cone.size()
                && modes <= (state.isCorrelated() ? Region.MAX_MODES : MOST_MODES);
    }

    /** Permutations of the modes that generate its symmetries, as far as they are found. */
    public List<int[]> symmetries(Description model) {
        if (translations.isTrivial()) return List.of();
        Predicate<int[]> keepsHamiltonian = region.symmetries();
        PointGroup group =
                new PointGroup(new Grid(translations.lengths()), model.lattice().sitesPerCell(), model.modesPerSite());
        Stream<int[]> found = group.generators(_ -> true).stream()
                .map(operation ->
                        IntStream.range(0, region.size()).map(operation::onMode).toArray())
                .filter(permutation -> state.isKeptBy(permutation) && keepsHamiltonian.test(permutation));
        return Stream.concat(translations.generators().stream(), found).toList();
    }

    /** Nothing, unless its tables are smaller than those of the cone. */
    private static Optional<Torus> repeating(
            Region region, Box box, Region cone, InitialState whole, Deadline deadline) {
        Predicate<int[]> keepsHamiltonian = region.symmetries();
        if (Translations.keeping(box.lengths(), region.size(), keepsHamiltonian).isTrivial()
                || !(whole.on(region.modes(), deadline) instanceof Covariance state)) return Optional.empty();
        Translations translations = Translations.keeping(
                box.lengths(), region.size(), shift -> state.isKeptBy(shift) && keepsHamiltonian.test(shift));
        boolean isSmaller = (long) translations.classes() * region.size() < (long) cone.size() * cone.size();
        return isSmaller ? Optional.of(new Torus(region, state, translations)) : Optional.empty();
    }
}
