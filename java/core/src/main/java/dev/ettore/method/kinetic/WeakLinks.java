package dev.ettore.method.kinetic;

import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.method.kinetic.system.DensityModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The hops at one time, and those of them that alone join parts of a system which are far more strongly bound within themselves. */
final class WeakLinks {
    /** Chosen: a longer way round a weak hop, as round a ring, does not relieve it in time. */
    private static final int LONGEST_DETOUR = 3;

    /** Chosen: a quench can make a hop weak, so this many times of the run are looked at. */
    private static final int TIMES = 8;

    private final Crystal crystal;
    private final Map<Crystal.Bond, Double> weak = new HashMap<>();

    /** By index of the first cell, the places that a strong hop leads to. */
    private final Map<Integer, List<Integer>> strong = new HashMap<>();

    private WeakLinks(DensityModel model, Crystal crystal, double time, double share) {
        this.crystal = crystal;
        double[] factors = model.factorsAt(time, time);
        double[] strongest = new double[crystal.size];
        Map<Crystal.Bond, Double> sizes = new HashMap<>();
        model.hops.forEach((bond, hop) -> {
            if (bond.from() == bond.to()) return;
            double[] h = new double[2];
            for (int i = 0; i < hop.length; i++) h[i % 2] += factors[i / 2] * hop[i];
            double size = Math.hypot(h[0], h[1]);
            sizes.put(bond, size);
            strongest[bond.from()] = Math.max(strongest[bond.from()], size);
        });
        sizes.forEach((bond, size) -> {
            if (size < share * Math.max(strongest[bond.from()], strongest[bond.to() % crystal.size]))
                weak.put(bond, size);
            else strong.computeIfAbsent(bond.from(), _ -> new ArrayList<>()).add(bond.to());
        });
    }

    /** The strongest weak link on the way to this time, or 0. */
    static double strongest(DensityModel model, Crystal crystal, double end) {
        return strongest(model, crystal, end, Calibration.Factor.WEAK_HOP.inUse);
    }

    /** With a hop weak below this share of its neighbours. */
    static double strongest(DensityModel model, Crystal crystal, double end, double share) {
        double strongest = 0;
        for (int i = 0; i < (model.parts == 1 ? 1 : TIMES); i++) {
            WeakLinks links = new WeakLinks(model, crystal, end * (i + 0.5) / TIMES, share);
            Map<Integer, Set<Integer>> reached = new HashMap<>();
            for (Map.Entry<Crystal.Bond, Double> hop : links.weak.entrySet()) {
                Set<Integer> near = reached.computeIfAbsent(hop.getKey().from(), links::withinDetour);
                if (!near.contains(hop.getKey().to())) strongest = Math.max(strongest, hop.getValue());
            }
        }
        return strongest;
    }

    private Set<Integer> withinDetour(int start) {
        Set<Integer> places = new HashSet<>(Set.of(start));
        for (int hop = 0; hop < LONGEST_DETOUR; hop++) {
            for (int place : List.copyOf(places))
                for (int to : strong.getOrDefault(place % crystal.size, List.of()))
                    places.add(crystal.moved(to, place / crystal.size));
        }
        return places;
    }
}
