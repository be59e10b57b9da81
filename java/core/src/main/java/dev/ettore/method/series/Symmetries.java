package dev.ettore.method.series;

import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.lattice.symmetry.Orbits;
import dev.ettore.lattice.symmetry.Permutations;
import dev.ettore.lattice.symmetry.PointGroup;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.model.Description;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the observables that a symmetry of both the Hamiltonian and the state turns into each other, as on a map of sites. */
final class Symmetries {
    /** Chosen, as the next is: a missed image only costs samples. Larger observables are sums over the lattice, which seldom have one. */
    private static final int MAX_TERMS = 64;

    /** The way from one observable to its image can lead through others that were not asked for. This many are tried for each that was. */
    private static final int DETOURS = 16;

    /** The occupation of the plane waves with one momentum, on these modes of a cell. */
    private record Occupation(List<Double> k, Set<Integer> modes) {}

    private final Grid cells;
    private final int perCell;
    private final List<PointGroup.Operation> operations = new ArrayList<>();

    /** The same, on the region's modes. */
    private final List<int[]> permutations = new ArrayList<>();

    private final Map<Occupation, Integer> firstOccupations = new HashMap<>();

    private Symmetries(Description model, Region region, Covariance state, Deadline deadline) {
        cells = Grid.of(model.lattice().size());
        perCell = model.modesPerCell();
        int[] modes = region.modes();
        Predicate<int[]> keepsHamiltonian = region.symmetries();
        PointGroup group = new PointGroup(cells, model.lattice().sitesPerCell(), model.modesPerSite());
        for (PointGroup.Operation operation : group.generators(model.lattice().periodic()::get)) {
            deadline.check();
            int[] permutation = Arrays.stream(modes)
                    .map(mode -> Arrays.binarySearch(modes, operation.onMode(mode)))
                    .toArray();
            if (Arrays.stream(permutation).allMatch(mode -> mode >= 0)
                    && keepsHamiltonian.test(permutation)
                    && state.isKeptBy(permutation)) {
                operations.add(operation);
                permutations.add(permutation);
            }
        }
    }

    /** For each observable, the first one that it is an image of. */
    static List<SymmetryImage> images(
            Description model,
            Region region,
            LocalState state,
            List<List<Summand>> observables,
            Waves waves,
            Deadline deadline) {
        List<SymmetryImage> images = IntStream.range(0, observables.size())
                .mapToObj(o -> new SymmetryImage(o, 1))
                .collect(Collectors.toCollection(ArrayList::new));
        if (observables.size() == 1 || !model.hasLattice() || !(state instanceof Covariance gaussian)) return images;
        Symmetries symmetries = new Symmetries(model, region, gaussian, deadline);
        Map<List<Summand>, SymmetryImage> known = new HashMap<>();
        for (int o = 0; o < images.size(); o++) {
            List<Summand> terms = sorted(
                    observables.get(o).stream().filter(term -> term.monomial().degree() > 0));
            if (terms.isEmpty() || terms.size() > MAX_TERMS) continue;
            deadline.check();
            if (terms.getFirst().monomial().index(0) >= 2 * region.size()) {
                int[] held = terms.stream()
                        .mapToInt(term -> term.monomial().index(0) / 2 - region.size())
                        .toArray();
                images.set(o, new SymmetryImage(symmetries.firstLike(o, held, waves), 1));
                continue;
            }
            SymmetryImage found = known.get(terms);
            if (found != null) images.set(o, found);
            else symmetries.addOrbit(terms, o, known, DETOURS * images.size());
        }
        return images;
    }

    private void addOrbit(List<Summand> terms, int observable, Map<List<Summand>, SymmetryImage> known, int most) {
        Deque<List<Summand>> open = new ArrayDeque<>(List.of(terms));
        for (int added = 0; added < most && !open.isEmpty(); ) {
            List<Summand> next = open.remove();
            if (known.putIfAbsent(next, new SymmetryImage(observable, 1)) != null) continue;
            known.putIfAbsent(sorted(next.stream().map(term -> term.times(-1))), new SymmetryImage(observable, -1));
            added++;
            for (int[] permutation : permutations)
                open.add(sorted(next.stream().map(term -> Permutations.image(permutation, term))));
        }
    }

    private static List<Summand> sorted(Stream<Summand> terms) {
        return terms.sorted(Comparator.comparing(Summand::monomial).thenComparingDouble(Summand::coefficient))
                .toList();
    }

    /** The first observable of which the occupation of these waves is an image, which may be this one. They share their momentum. */
    private int firstLike(int observable, int[] held, Waves waves) {
        Occupation own = new Occupation(
                waves.momenta().get(held[0] / perCell),
                Arrays.stream(held).mapToObj(wave -> wave % perCell).collect(Collectors.toSet()));
        if (!firstOccupations.containsKey(inZone(own)))
            for (Occupation image : Orbits.of(own, operations, this::image))
                firstOccupations.putIfAbsent(inZone(image), observable);
        return firstOccupations.getOrDefault(inZone(own), observable);
    }

    private Occupation image(PointGroup.Operation operation, Occupation of) {
        if (!operation.keepsPlane(of.k)) return of;
        return new Occupation(
                operation.onMomentum(of.k),
                of.modes.stream().map(mode -> operation.onMode(mode) % perCell).collect(Collectors.toSet()));
    }

    /** A key that rounding and reciprocal vectors do not change: k in units of {@code 2π/2³²}, which an int takes round the zone. */
    private Occupation inZone(Occupation of) {
        List<Double> k = new ArrayList<>();
        for (int d = 0; d < cells.dimensions; d++)
            k.add(cells.length(d) == 1 ? 0.0 : (int) Math.round(of.k.get(d) / (2 * Math.PI) * 0x1p32));
        return new Occupation(k, of.modes);
    }
}
