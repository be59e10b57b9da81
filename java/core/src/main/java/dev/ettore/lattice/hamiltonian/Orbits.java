package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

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
        Map<Monomial, Double> signs = new LinkedHashMap<>(Map.of(first, 1.0));
        Deque<Summand> open = new ArrayDeque<>(List.of(new Summand(1, first)));
        boolean cancels = false;
        while (!open.isEmpty()) {
            Summand next = open.remove();
            for (int[] generator : generators) {
                Summand image = Objects.requireNonNull(Permutations.moved(next, mode -> generator[mode]));
                Double sign = signs.putIfAbsent(image.monomial(), image.coefficient());
                if (sign == null) open.add(image);
                else cancels |= sign != image.coefficient();
            }
        }
        double kept = cancels ? 0 : 1;
        signs.forEach((monomial, sign) -> places.put(monomial, new Place(orbits.size(), kept * sign)));
        orbits.add(signs);
        return new Place(orbits.size() - 1, kept);
    }
}
