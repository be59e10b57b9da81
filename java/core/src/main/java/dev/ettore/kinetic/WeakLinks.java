package dev.ettore.kinetic;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the hops that alone join parts of a system which are far more strongly bound within themselves. */
final class WeakLinks {
    /** A hop is weak below this share of the strongest one at either of its ends. */
    private static final double WEAK = 0.6;

    /** By place: another of its part, or itself if it stands for that part. */
    private final int[] parents;

    private WeakLinks(int places) {
        parents = IntStream.range(0, places).toArray();
    }

    /** The strongest of them, or 0. */
    static double strongest(DensityModel model, Crystal crystal) {
        Map<Crystal.Bond, Double> hops = new HashMap<>();
        double[] strongest = new double[crystal.size];
        model.hops.forEach((bond, hop) -> {
            if (bond.from() == bond.to()) return;
            double size = model.peaks(hop).sum();
            hops.put(bond, size);
            strongest[bond.from()] = Math.max(strongest[bond.from()], size);
        });
        Map<Boolean, List<Map.Entry<Crystal.Bond, Double>>> byWeakness = hops.entrySet().stream()
                .collect(Collectors.partitioningBy(hop -> hop.getValue()
                        < WEAK
                                * Math.max(
                                        strongest[hop.getKey().from()],
                                        strongest[hop.getKey().to() % crystal.size])));
        List<Map.Entry<Crystal.Bond, Double>> weak = byWeakness.getOrDefault(true, List.of());
        if (weak.isEmpty()) return 0;
        WeakLinks parts = new WeakLinks(crystal.cells * crystal.size);
        for (Map.Entry<Crystal.Bond, Double> hop : byWeakness.getOrDefault(false, List.of()))
            for (int cell = 0; cell < crystal.cells; cell++)
                parts.join(
                        crystal.moved(hop.getKey().from(), cell),
                        crystal.moved(hop.getKey().to(), cell));
        return weak.stream()
                .filter(hop -> parts.part(hop.getKey().from())
                        != parts.part(hop.getKey().to()))
                .mapToDouble(Map.Entry::getValue)
                .max()
                .orElse(0);
    }

    private void join(int place, int other) {
        parents[part(place)] = part(other);
    }

    private int part(int place) {
        int at = place;
        for (; parents[at] != at; at = parents[at]) parents[at] = parents[parents[at]];
        return at;
    }
}
