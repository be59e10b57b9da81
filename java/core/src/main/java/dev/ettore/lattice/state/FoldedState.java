package dev.ettore.lattice.state;

import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A {@link BlochState} on a small torus: each pair of sites has the correlation of the large lattice, the shortest way round. That is
 * far nearer the truth than the torus's own state, whose filling jumps from shell to shell. Momenta that are measured get their true
 * occupations, at the expense of the correlations more than a quarter of the way round.
 */
public final class FoldedState implements InitialState {
    private static final int MOST_ROUNDS = 60;

    private final UnitCell cell;
    private final Lattice torus;
    private final int[] rings;
    private final Shifts folded;
    private final Shifts polarisations;
    private final double gridError;

    /** For each index of the cell, the sum of its squared polarisations with all the sites that the torus lacks. */
    private final double lacking;

    /** Each momentum must fit the torus. */
    public FoldedState(BlochState whole, Lattice torus, SharpMomenta measured, Deadline deadline) {
        cell = whole.cell;
        this.torus = torus;
        rings = IntStream.range(0, cell.periods.length)
                .map(d -> torus.size().get(d) / cell.periods[d])
                .toArray();
        BlochState.Integral integral =
                whole.integral(Arrays.stream(rings).map(ring -> ring / 2).toArray(), deadline);
        gridError = integral.error();
        folded = integral.polarisations().foldedOnto(rings);
        // By Parseval's theorem, the sum over all distances is the mean over the zone.
        lacking = Math.abs(integral.meanSquare()
                - IntStream.range(0, folded.count)
                        .mapToDouble(index -> folded.squares(index, cell))
                        .sum());
        polarisations = new Shifts(
                rings, Arrays.stream(folded.byBlock).map(double[]::clone).toArray(double[][]::new));
        // Pairing ties each momentum to its opposite.
        int[] pinned = measured.momenta.stream()
                .flatMapToInt(k -> (cell.conserving ? IntStream.of(1) : IntStream.of(1, -1))
                        .map(sign -> folded.indexOf(IntStream.range(0, rings.length)
                                .map(d -> sign
                                        * (int) Math.round(
                                                k.get(d) * torus.size().get(d) / (2 * Math.PI)))
                                .toArray())))
                .distinct()
                .toArray();
        ZoneGrid bands = whole.grid(rings, new double[0], deadline);
        for (int b = 0; b < folded.byBlock.length && pinned.length > 0; b++) {
            int block = b;
            pin(
                    b,
                    pinned,
                    Arrays.stream(pinned)
                            .mapToObj(k -> bands.function(block, k, measured.fermi.polarisation()))
                            .toList(),
                    deadline);
        }
    }

    private boolean isCut(int d) {
        return rings[d] != cell.counts[d];
    }

    /** Puts right the momenta and the near correlations in turn, until both hold. */
    private void pin(int block, int[] momenta, List<double[]> wanted, Deadline deadline) {
        double[] entries = polarisations.byBlock[block];
        int count = folded.count;
        int inner = entries.length / count;
        int[][] shifts = IntStream.range(0, count).mapToObj(folded::shift).toArray(int[][]::new);
        int[] near = IntStream.range(0, count)
                .filter(r -> IntStream.range(0, rings.length)
                        .allMatch(d -> !isCut(d) || 4 * Math.abs(shifts[r][d]) < rings[d]))
                .toArray();
        double[] cos = IntStream.range(0, count)
                .mapToDouble(step -> StrictMath.cos(2 * Math.PI * step / count))
                .toArray();
        double[] sin = IntStream.range(0, count)
                .mapToDouble(step -> StrictMath.sin(2 * Math.PI * step / count))
                .toArray();
        int[][] steps = Arrays.stream(momenta)
                .mapToObj(k -> Arrays.stream(shifts)
                        .mapToInt(r -> Math.floorMod(
                                IntStream.range(0, r.length)
                                        .map(d -> shifts[k][d] * r[d] % rings[d] * (count / rings[d]))
                                        .sum(),
                                count))
                        .toArray())
                .toArray(int[][]::new);
        double largest = 1;
        for (int round = 0; round < MOST_ROUNDS && largest > 1e-12; round++) {
            for (int r : near) System.arraycopy(folded.byBlock[block], r * inner, entries, r * inner, inner);
            largest = 0;
            for (int m = 0; m < momenta.length; m++) {
                deadline.check();
                for (int e = 0; e < inner; e += 2) {
                    double re = wanted.get(m)[e];
                    double im = wanted.get(m)[e + 1];
                    for (int r = 0, at = e; r < count; r++, at += inner) {
                        re -= entries[at] * cos[steps[m][r]] - entries[at + 1] * sin[steps[m][r]];
                        im -= entries[at] * sin[steps[m][r]] + entries[at + 1] * cos[steps[m][r]];
                    }
                    largest = Math.max(largest, Math.abs(re) + Math.abs(im));
                    for (int r = 0, at = e; r < count; r++, at += inner) {
                        entries[at] += (re * cos[steps[m][r]] + im * sin[steps[m][r]]) / count;
                        entries[at + 1] += (im * cos[steps[m][r]] - re * sin[steps[m][r]]) / count;
                    }
                }
            }
        }
    }

    @Override
    public Covariance on(int[] modes, Deadline deadline) {
        return polarisations.on(modes, cell, torus, rings, deadline);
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
        for (int index = 0; index < folded.count; index++) {
            int[] shift = folded.shift(index);
            double weight = 1;
            for (int d = 0; d < rings.length; d++) {
                if (!isCut(d)) continue;
                weight = Math.min(weight, reach.at(d, Math.max(0, (Math.abs(shift[d]) - 1) * cell.periods[d] + 1)));
                if (2 * Math.abs(shift[d]) + 2 >= rings[d])
                    largest = Math.max(
                            largest,
                            Math.max(folded.distance(index, null), Math.sqrt(2 * lacking / folded.count / cell.size()))
                                    / 2
                                    * reach.at(d, torus.size().get(d) / 2 - cell.periods[d] + 1));
            }
            largest = Math.max(largest, weight * polarisations.distance(index, folded) / 2);
        }
        return largest;
    }

    /** For each site, the sum of the squared correlations that the torus lacks, or has changed for the measured momenta. */
    public double squaresBeyond() {
        double changed = IntStream.range(0, folded.count)
                .mapToDouble(index -> Math.abs(polarisations.squares(index, cell) - folded.squares(index, cell)))
                .sum();
        return (lacking + changed) / 4 * cell.size() / cell.sites();
    }
}
