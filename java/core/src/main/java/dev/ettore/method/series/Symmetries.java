package dev.ettore.method.series;

import dev.ettore.contour.free.Waves;
import dev.ettore.lattice.hamiltonian.LatticeMaps;
import dev.ettore.lattice.hamiltonian.Permutations;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the observables that a symmetry of both the Hamiltonian and the state turns into each other, as on a map of sites. */
final class Symmetries {
    /** Larger observables are sums over the lattice, which seldom have a image. */
    private static final int MAX_TERMS = 64;

    /** The way from one observable to its image can lead through others that were not asked for. This many are tried for each that was. */
    private static final int DETOURS = 16;

    /** On the region's modes. */
    private final List<int[]> permutations = new ArrayList<>();

    private Symmetries(LatticeModel model, Region region, Covariance state, Deadline deadline) {
        int[] modes = region.modes();
        Predicate<int[]> keepsHamiltonian = region.symmetries();
        for (IntUnaryOperator map : LatticeMaps.of(model)) {
            deadline.check();
            int[] permutation = Arrays.stream(modes)
                    .map(mode -> Arrays.binarySearch(modes, map.applyAsInt(mode)))
                    .toArray();
            if (Arrays.stream(permutation).allMatch(mode -> mode >= 0)
                    && keepsHamiltonian.test(permutation)
                    && state.isKeptBy(permutation)) permutations.add(permutation);
        }
    }

    /** For each observable, the first one that it is a image of. */
    static List<SymmetryImage> images(
            Model model,
            Region region,
            LocalState state,
            List<List<Summand>> observables,
            Waves waves,
            Deadline deadline) {
        List<SymmetryImage> images = IntStream.range(0, observables.size())
                .mapToObj(o -> new SymmetryImage(o, 1))
                .collect(Collectors.toCollection(ArrayList::new));
        if (observables.size() == 1
                || !(model instanceof LatticeModel lattice)
                || !(state instanceof Covariance gaussian)) return images;
        Symmetries symmetries = new Symmetries(lattice, region, gaussian, deadline);
        Map<List<Summand>, SymmetryImage> known = new HashMap<>();
        WaveImages ofWaves = new WaveImages(symmetries.permutations, waves, region.size());
        for (int o = 0; o < images.size(); o++) {
            List<Summand> terms = sorted(
                    observables.get(o).stream().filter(term -> term.monomial().degree() > 0));
            if (terms.isEmpty() || terms.size() > MAX_TERMS) continue;
            deadline.check();
            if (terms.getFirst().monomial().index(0) >= 2 * region.size()) {
                images.set(o, new SymmetryImage(ofWaves.firstLike(o, terms), 1));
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
            for (int[] permutation : permutations) open.add(image(permutation, next));
        }
    }

    private static List<Summand> sorted(Stream<Summand> terms) {
        return terms.sorted(Comparator.comparing(Summand::monomial).thenComparingDouble(Summand::coefficient))
                .toList();
    }

    private static List<Summand> image(int[] permutation, List<Summand> terms) {
        return sorted(terms.stream()
                .map(term -> Objects.requireNonNull(Permutations.moved(term, mode -> permutation[mode]))));
    }
}
