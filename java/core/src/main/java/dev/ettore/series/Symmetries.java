package dev.ettore.series;

import dev.ettore.hamiltonian.LatticeMaps;
import dev.ettore.hamiltonian.Region;
import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.state.Covariance;
import dev.ettore.state.LocalState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the observables that a symmetry of both the Hamiltonian and the state turns into each other, as on a map of sites. */
final class Symmetries {
    /** Larger observables are sums over the lattice, which seldom have a image. */
    private static final int MAX_TERMS = 64;

    /** The way from one observable to its image can lead through others that were not asked for. This many are tried for each that was. */
    private static final int DETOURS = 16;

    private static final double STATE_ROUNDING = 1e-11;

    /** On the region's modes. */
    private final List<int[]> permutations = new ArrayList<>();

    private Symmetries(LatticeModel model, Region region, Covariance state, Deadline deadline) {
        int[] modes = region.modes();
        for (IntUnaryOperator map : LatticeMaps.of(model)) {
            deadline.check();
            int[] permutation = Arrays.stream(modes)
                    .map(mode -> Arrays.binarySearch(modes, map.applyAsInt(mode)))
                    .toArray();
            if (Arrays.stream(permutation).allMatch(mode -> mode >= 0)
                    && keeps(permutation, state)
                    && keeps(permutation, region.terms().free())
                    && keeps(permutation, region.terms().interaction())) permutations.add(permutation);
        }
    }

    /** For each observable, the first one that it is a image of. */
    static List<SymmetryImage> images(
            Model model, Region region, LocalState state, List<List<Summand>> observables, Deadline deadline) {
        List<SymmetryImage> images = IntStream.range(0, observables.size())
                .mapToObj(o -> new SymmetryImage(o, 1))
                .collect(Collectors.toCollection(ArrayList::new));
        if (observables.size() == 1
                || !(model instanceof LatticeModel lattice)
                || !(state instanceof Covariance gaussian)) return images;
        Symmetries symmetries = new Symmetries(lattice, region, gaussian, deadline);
        Map<List<Summand>, SymmetryImage> known = new HashMap<>();
        for (int o = 0; o < images.size(); o++) {
            List<Summand> terms = sorted(
                    observables.get(o).stream().filter(term -> term.monomial().degree() > 0));
            if (terms.isEmpty() || terms.size() > MAX_TERMS) continue;
            deadline.check();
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

    private static int majorana(int[] permutation, int a) {
        return 2 * permutation[a / 2] + a % 2;
    }

    private static List<Summand> image(int[] permutation, List<Summand> terms) {
        return sorted(terms.stream().map(term -> {
            int[] moved = Arrays.stream(term.monomial().indices())
                    .map(a -> majorana(permutation, a))
                    .toArray();
            int sign = 1;
            for (int i = 0; i < moved.length; i++) for (int j = 0; j < i; j++) if (moved[j] > moved[i]) sign = -sign;
            Arrays.sort(moved);
            return new Summand(sign * term.coefficient(), Monomial.of(moved));
        }));
    }

    private static boolean keeps(int[] permutation, List<Summand> terms) {
        List<Summand> before = sorted(terms.stream());
        List<Summand> after = image(permutation, terms);
        return IntStream.range(0, before.size())
                .allMatch(i -> before.get(i).monomial().equals(after.get(i).monomial())
                        && Math.abs(before.get(i).coefficient() - after.get(i).coefficient())
                                <= 1e-14 * Math.abs(before.get(i).coefficient()));
    }

    private static boolean keeps(int[] permutation, Covariance state) {
        for (int a = 0; a < 2 * state.modes(); a++) {
            for (int b = state.isFock() ? a & ~1 : 0; b < a; b++) {
                if (Math.abs(state.get(a, b) - state.get(majorana(permutation, a), majorana(permutation, b)))
                        > STATE_ROUNDING) return false;
            }
        }
        return true;
    }
}
