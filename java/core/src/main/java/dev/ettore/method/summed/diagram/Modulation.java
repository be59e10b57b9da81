package dev.ettore.method.summed.diagram;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.ChebyshevSeries;
import dev.ettore.numeric.random.Cumulative;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the vertices' strengths change in time, as shares of their largest. Times are drawn evenly in the <em>exposure</em>, the
 * integral of the largest strength, so that a short pulse gets its due and a pause gets nothing. Shared by all workers.
 */
public final class Modulation {
    private static final int LEAST_CELLS = 48;

    /** Stands for the terms that no signal multiplies. */
    private static final int CONSTANT = -1;

    /** With the vertices at their largest. */
    final List<Summand> vertices = new ArrayList<>();

    private final int[] profiles;
    private final List<Timeline.Step> cells;

    /** By profile and cell: the powers of u, which runs from −1 to 1. */
    private final double[][][] powers;

    private final double[] densities;

    /** At the start of each cell, and at the end of the last. */
    private final double[] exposures;

    private final double[] starts;

    /** Null if no vertex is driven. */
    static @Nullable Modulation of(Region region, Span span) {
        Terms terms = region.terms();
        if (span.reach() == 0
                || terms.driven().values().stream()
                        .allMatch(driven -> Region.vertices(driven).isEmpty())) return null;
        Map<Monomial, Map<Integer, Double>> strengths = new LinkedHashMap<>();
        int signal = CONSTANT;
        for (Terms some : Stream.concat(Stream.of(terms), terms.driven().values().stream())
                .toList()) {
            for (Summand vertex : Region.vertices(some))
                strengths
                        .computeIfAbsent(vertex.monomial(), _ -> new TreeMap<>())
                        .merge(signal, vertex.coefficient(), Double::sum);
            signal++;
        }
        return new Modulation(strengths, region.timeline(span), span);
    }

    private Modulation(Map<Monomial, Map<Integer, Double>> strengths, Timeline timeline, Span span) {
        cells = timeline.steps(span.earliest(), span.latest(), _ -> LEAST_CELLS / span.reach(), 1);
        starts = cells.stream().mapToDouble(Timeline.Step::from).toArray();
        Map<Map<Integer, Double>, Integer> known = new HashMap<>();
        List<double[][]> found = new ArrayList<>();
        List<Double> peaks = new ArrayList<>();
        IntStream.Builder byVertex = IntStream.builder();
        strengths.forEach((monomial, bySignal) -> {
            double unit = bySignal.values().iterator().next();
            bySignal.replaceAll((_, strength) -> strength / unit);
            int profile = known.computeIfAbsent(bySignal, _ -> {
                found.add(cells.stream()
                        .map(cell -> onCell(bySignal, timeline, cell))
                        .toArray(double[][]::new));
                peaks.add(normalise(found.getLast()));
                return found.size() - 1;
            });
            if (peaks.get(profile) == 0) return;
            vertices.add(new Summand(unit * peaks.get(profile), monomial));
            byVertex.add(profile);
        });
        profiles = byVertex.build().toArray();
        powers = found.toArray(double[][][]::new);
        densities = densities();
        exposures = new double[cells.size() + 1];
        for (int c = 0; c < cells.size(); c++)
            exposures[c + 1] = exposures[c] + densities[c] * cells.get(c).duration();
        int first = (int) Arrays.stream(starts).filter(start -> start < 0).count();
        double atZero = exposures[first];
        Arrays.setAll(exposures, c -> exposures[c] - atZero);
    }

    private static double[] onCell(Map<Integer, Double> bySignal, Timeline timeline, Timeline.Step cell) {
        double[] sum = {bySignal.getOrDefault(CONSTANT, 0.0)};
        for (Map.Entry<Integer, Double> part : bySignal.entrySet()) {
            if (part.getKey() == CONSTANT) continue;
            double[] own = timeline.powers(cell.piece(), part.getKey(), cell.middle(), cell.duration() / 2);
            sum = Arrays.copyOf(sum, Math.max(sum.length, own.length));
            for (int p = 0; p < own.length; p++) sum[p] += part.getValue() * own[p];
        }
        return ChebyshevSeries.chopped(sum, 1e-10 * ChebyshevSeries.size(sum, 0));
    }

    /** Returns the largest magnitude, which it divides by. */
    private static double normalise(double[][] byCell) {
        double peak = 0;
        for (double[] cell : byCell) peak = Math.max(peak, ChebyshevSeries.size(cell, 0));
        for (double[] cell : byCell) for (int p = 0; p < cell.length && peak > 0; p++) cell[p] /= peak;
        return peak;
    }

    private double[] densities() {
        double[] largest = new double[powers.length];
        for (int v = 0; v < profiles.length; v++)
            largest[profiles[v]] =
                    Math.max(largest[profiles[v]], Math.abs(vertices.get(v).coefficient()));
        double unit = Math.max(Double.MIN_NORMAL, Arrays.stream(largest).max().orElse(0));
        double[] byCell = new double[cells.size()];
        for (int c = 0; c < byCell.length; c++)
            for (int p = 0; p < powers.length; p++)
                byCell[c] = Math.max(byCell[c], largest[p] / unit * ChebyshevSeries.size(powers[p][c], 0));
        return byCell;
    }

    /** Whether all vertices change alike. */
    public boolean isUniform() {
        return powers.length == 1;
    }

    /** From time 0, with the time's sign. */
    public double exposure(double time) {
        if (time == 0) return 0;
        int cell = Cumulative.interval(starts, starts.length, time);
        return exposures[cell] + densities[cell] * (time - starts[cell]);
    }

    private double share(int vertex, int cell, double u) {
        double[] polynomial = powers[isUniform() ? 0 : profiles[vertex]][cell];
        double value = 0;
        for (int p = polynomial.length - 1; p >= 0; p--) value = value * u + polynomial[p];
        return value;
    }

    double at(int vertex, double time) {
        int cell = Cumulative.interval(starts, starts.length, time);
        return share(vertex, cell, 2 * (time - starts[cell]) / cells.get(cell).duration() - 1);
    }

    /** Finds each lane's time from its exposure, and notes its cell for {@link #weigh}. None passes its lane of {@code limits}. */
    public void place(double[] exposed, double[] limits, double[] times, int[] inCells) {
        for (int lane = 0; lane < times.length; lane++) {
            int cell = Cumulative.interval(exposures, starts.length, exposed[lane]);
            inCells[lane] = cell;
            double time =
                    starts[cell] + (densities[cell] > 0 ? (exposed[lane] - exposures[cell]) / densities[cell] : 0);
            double limit = limits[lane];
            times[lane] = Math.copySign(Math.min(Math.abs(time), Math.abs(limit)), limit);
        }
    }

    /** Multiplies each weight by its vertex's share, over the density that its time was drawn with. */
    public void weigh(int[] picks, double[] times, int[] inCells, double[] weights) {
        for (int lane = 0; lane < times.length; lane++) {
            int cell = inCells[lane];
            double u = 2 * (times[lane] - starts[cell]) / cells.get(cell).duration() - 1;
            weights[lane] *= densities[cell] > 0 ? share(picks[lane], cell, u) / densities[cell] : 0;
        }
    }
}
