package dev.ettore.lattice.bloch;

import dev.ettore.lattice.state.BlochTransform;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A {@link BlochState} on a small torus: each pair of sites has the correlation of the large lattice, the shortest way round. That is
 * far nearer the truth than the torus's own state, whose filling jumps from shell to shell. Momenta that are measured get their true
 * occupations, at the expense of the correlations more than a quarter of the way round.
 */
public final class FoldedState implements InitialState {
    /** Chosen. What the rounds of {@link #pin} leave shows in {@link #misfit}. */
    private static final int MOST_ROUNDS = 60;

    private static final double SETTLED = 1e-12;

    private final UnitCell cell;
    private final Lattice torus;
    private final Grid rings;
    private final PeriodicMatrix folded;
    private final PeriodicMatrix polarisations;
    private final double gridError;

    /** For each index of the cell, the sum of its squared polarisations with all the sites that the torus lacks. */
    private final double lacking;

    /** The state whose momenta these are, each of which must fit the torus. The tolerance is that of its momentum grid. */
    public FoldedState(
            SharpMomenta measured, Lattice torus, double tolerance, Consumer<String> warnings, Deadline deadline) {
        BlochState whole = measured.state.refinedTo(tolerance, warnings);
        cell = whole.cell;
        this.torus = torus;
        rings = Grid.of(cell.periods.length, d -> torus.size().get(d) / cell.periods[d]);
        BlochState.Integral integral = whole.reachingRound(rings, deadline);
        gridError = integral.error();
        folded = integral.polarisations().foldedOnto(rings);
        // By Parseval's theorem, the sum over all distances is the mean over the zone.
        double held = 0;
        for (int index = 0; index < rings.size; index++) held += folded.squares(index, cell);
        lacking = Math.abs(integral.meanSquare() - held);
        // Pairing ties each momentum to its opposite.
        int[] pinned = measured.momenta.stream()
                .flatMapToInt(k -> (cell.conserving ? IntStream.of(1) : IntStream.of(1, -1))
                        .map(sign -> rings.index(d ->
                                sign * (int) Math.round(k.get(d) * torus.size().get(d) / (2 * Math.PI)))))
                .distinct()
                .toArray();
        double[][] byBlock = folded.byBlock().clone();
        ZoneGrid bands = whole.grid(rings.lengths(), new double[0], deadline);
        for (int b = 0; b < byBlock.length && pinned.length > 0; b++) {
            Map<Integer, double[]> wanted = new HashMap<>();
            for (int k : pinned) wanted.put(k, bands.function(b, k, measured.fermi.polarisation()));
            byBlock[b] = pin(byBlock[b], wanted, bands.transform, deadline);
        }
        polarisations = new PeriodicMatrix(rings, byBlock);
    }

    private boolean isCut(int d) {
        return rings.length(d) != cell.counts[d];
    }

    /** Alternating projections: it puts right the near correlations and the blocks at these momenta in turn, until both hold. */
    private double[] pin(double[] byCell, Map<Integer, double[]> wanted, BlochTransform transform, Deadline deadline) {
        int inner = byCell.length / rings.size;
        int[] near = IntStream.range(0, rings.size)
                .filter(r -> IntStream.range(0, rings.dimensions)
                        .allMatch(d -> !isCut(d) || 4 * Math.abs(rings.shift(r, d)) < rings.length(d)))
                .toArray();
        double[] entries = byCell.clone();
        double change = 1;
        for (int round = 0; round < MOST_ROUNDS && change > SETTLED; round++) {
            for (int r : near) System.arraycopy(byCell, r * inner, entries, r * inner, inner);
            double[] byMomentum = transform.toMomenta(entries, deadline);
            change = 0;
            for (Map.Entry<Integer, double[]> block : wanted.entrySet()) {
                for (int e = 0, at = block.getKey() * inner; e < inner; e++, at++) {
                    change = Math.max(change, Math.abs(block.getValue()[e] - byMomentum[at]));
                    byMomentum[at] = block.getValue()[e];
                }
            }
            entries = transform.toCells(byMomentum, rings, deadline);
        }
        return entries;
    }

    @Override
    public Covariance on(int[] modes, Deadline deadline) {
        return polarisations.on(modes, cell, torus, rings.lengths(), deadline);
    }

    @Override
    public double error(int[] modes, Deadline deadline) {
        return gridError;
    }

    /** How much a wrong correlation at some distance along a direction counts. */
    public interface Reach {
        double at(int direction, int cells);
    }

    /**
     * The largest of the correlations that are wrong, each times its reach. Those half way round stand for all that lie beyond,
     * unless they are on a node: then the sum of all that lack tells their size.
     */
    public double misfit(Reach reach) {
        double largest = 0;
        double typical = Math.sqrt(2 * lacking / rings.size / cell.size());
        for (int index = 0; index < rings.size; index++) {
            double weight = 1;
            for (int d = 0; d < rings.dimensions; d++) {
                if (!isCut(d)) continue;
                int cells = Math.abs(rings.shift(index, d));
                weight = Math.min(weight, reach.at(d, Math.max(0, (cells - 1) * cell.periods[d] + 1)));
                if (2 * cells + 2 < rings.length(d)) continue;
                double halfWay = reach.at(d, torus.size().get(d) / 2 - cell.periods[d] + 1);
                largest = Math.max(largest, Math.max(folded.distance(index, null), typical) / 2 * halfWay);
            }
            largest = Math.max(largest, weight * polarisations.distance(index, folded) / 2);
        }
        return largest;
    }

    /** For each site, the sum of the squared correlations that the torus lacks, or has changed for the measured momenta. */
    public double squaresBeyond() {
        double changed = IntStream.range(0, rings.size)
                .mapToDouble(index -> Math.abs(polarisations.squares(index, cell) - folded.squares(index, cell)))
                .sum();
        return (lacking + changed) / 4 * cell.size() / cell.sites();
    }
}
