package dev.ettore.method.kinetic.system;

import dev.ettore.lattice.drive.Timeline;
import dev.ettore.method.kinetic.grid.Crystal;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The rates of a {@link DensityModel}, with its drives at their largest.
 *
 * @param hopping the largest sum of the hops from one mode, which is half a bandwidth
 * @param tilt the largest difference of two levels that a hop joins
 * @param level the largest level
 * @param interaction the largest sum of the interactions of one mode
 * @param coupling the largest interaction of one pair, λ
 * @param relativeCoupling the largest of a pair's interaction over its modes' strongest hops. An on-site pair counts half, as does one
 *     whose modes have no other partner
 * @param drive the angular frequency of the fastest drive
 */
public record Scales(
        double hopping,
        double tilt,
        double level,
        double interaction,
        double coupling,
        double relativeCoupling,
        double drive) {
    /** Chosen: a piece of a drive that turns no phase by more than this need not be followed in time. */
    private static final double FAINT = 1e-4;

    public static Scales of(DensityModel model, Crystal crystal, int modesPerSite) {
        double[] sums = new double[crystal.size];
        double[] strongest = new double[crystal.size];
        double[] none = new double[2 * model.parts];
        IntFunction<double[]> levels = index -> model.hops.getOrDefault(new Crystal.Bond(index, index), none);
        double tilt = 0;
        double level = 0;
        for (Map.Entry<Crystal.Bond, double[]> hop : model.hops.entrySet()) {
            int from = hop.getKey().from();
            double peak = model.peaks(hop.getValue()).sum();
            if (from == hop.getKey().to()) {
                level = Math.max(level, peak);
                continue;
            }
            sums[from] += peak;
            strongest[from] =
                    Math.max(strongest[from], model.peaks(hop.getValue()).max().orElseThrow());
            double[] here = levels.apply(from);
            double[] there = levels.apply(hop.getKey().to() % crystal.size);
            double[] step = new double[here.length];
            Arrays.setAll(step, i -> here[i] - there[i]);
            tilt = Math.max(tilt, model.peaks(step).sum());
        }
        double[] interactions = new double[crystal.size];
        int[] partners = new int[crystal.size];
        model.pairs.forEach((pair, v) -> Stream.of(pair.from(), pair.to() % crystal.size)
                .forEach(end -> {
                    interactions[end] += model.peaks(v).sum();
                    partners[end]++;
                }));
        double coupling = 0;
        double relative = 0;
        for (Map.Entry<Crystal.Bond, double[]> pair : model.pairs.entrySet()) {
            int from = pair.getKey().from();
            int to = pair.getKey().to();
            double v = model.peaks(pair.getValue()).sum();
            boolean onSite =
                    from / modesPerSite == to / modesPerSite || partners[from] + partners[to % crystal.size] == 2;
            coupling = Math.max(coupling, v);
            if (v > 0)
                relative = Math.max(
                        relative, v / (onSite ? 2 : 1) / Math.min(strongest[from], strongest[to % crystal.size]));
        }
        double hopping = Arrays.stream(sums).max().orElse(0);
        double interaction = Arrays.stream(interactions).max().orElse(0);
        Timeline timeline = model.timeline;
        double drive = 0;
        for (int piece = 0; piece < timeline.pieces(); piece++) {
            double phase = (hopping + level + interaction) * (timeline.to(piece) - timeline.from(piece));
            if (phase > FAINT) drive = Math.max(drive, timeline.speed(piece));
        }
        return new Scales(hopping, tilt, level, interaction, coupling, relative, drive);
    }

    /**
     * About the fastest phase of a collision, in which four particles take part. Green's functions turn with the levels too. The other
     * weights are chosen, and set only the first step.
     */
    public double frequency(boolean hasTwoTimes) {
        return 4 * hopping + 2 * tilt + interaction + 2 * drive + (hasTwoTimes ? 3 * level : 0);
    }
}
