package dev.ettore.lattice.symmetry;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** The sets of monomials that a group of permutations of the modes turns into each other. One thread. */
public final class Orbits {
    /** A monomial as {@code sign} times the first of its orbit. The sign is 0 where the group also takes it to minus itself. */
    private record Place(int orbit, double sign) {}

    private final List<int[]> generators;
    private final Map<Monomial, Place> places = new HashMap<>();
    private final List<Map<Monomial, Double>> orbits = new ArrayList<>();

    public Orbits(List<int[]> generators) {
        this.generators = generators;
    }

    /** All that these maps lead to from one thing, in the order of a breadth-first search. */
    public static <M, T> List<T> of(T first, List<M> maps, BiFunction<M, T, T> image) {
        List<T> orbit = new ArrayList<>(List.of(first));
        Set<T> seen = new HashSet<>(orbit);
        for (int next = 0; next < orbit.size(); next++) {
            for (M map : maps) {
                T found = image.apply(map, orbit.get(next));
                if (seen.add(found)) orbit.add(found);
            }
        }
        return orbit;
    }

    /** The total coefficient on each orbit. Sums with equal totals have the same mean over the group. */
    public Map<Integer, Double> totals(List<Summand> terms) {
        Map<Integer, Double> totals = new TreeMap<>();
        for (Summand term : Summand.evolving(terms)) {
            Place place = place(term.monomial());
            totals.merge(place.orbit, place.sign * term.coefficient(), Double::sum);
        }
        totals.values().removeIf(total -> total == 0);
        return totals;
    }

    /** The mean over the group of a sum with these totals, without its constant. */
    public List<Summand> mean(Map<Integer, Double> totals) {
        List<Summand> mean = new ArrayList<>();
        totals.forEach((orbit, total) -> orbits.get(orbit)
                .forEach((monomial, sign) ->
                        mean.add(new Summand(sign * total / orbits.get(orbit).size(), monomial))));
        return mean;
    }

    private Place place(Monomial first) {
        Place known = places.get(first);
        if (known != null) return known;
        List<Summand> images = of(new Summand(1, first), generators, Permutations::image);
        Map<Monomial, Double> signs = new LinkedHashMap<>();
        for (Summand image : images) signs.put(image.monomial(), image.coefficient());
        double kept = signs.size() < images.size() ? 0 : 1;
        signs.forEach((monomial, sign) -> places.put(monomial, new Place(orbits.size(), kept * sign)));
        orbits.add(signs);
        return new Place(orbits.size() - 1, kept);
    }
}
