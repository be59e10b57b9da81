package dev.ettore.lattice.state;

import dev.ettore.numeric.GridTransform;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A matrix that repeats on rings of cells, such as the <i>polarisations</i> {@code P_ij = 2⟨c†_j c_i⟩ − δ_ij}. By block of the {@link UnitCell}, it goes by shift, row, column, and real or imaginary part. */
final class Shifts {
    final int[] lengths;
    final double[][] byBlock;
    final int count;

    Shifts(int[] lengths, double[][] byBlock) {
        this.lengths = lengths;
        this.byBlock = byBlock;
        count = Arrays.stream(lengths).reduce(1, (a, b) -> a * b);
    }

    int indexOf(int[] shift) {
        int index = 0;
        for (int d = lengths.length - 1; d >= 0; d--) index = index * lengths[d] + Math.floorMod(shift[d], lengths[d]);
        return index;
    }

    /** The shortest shift with this index. */
    int[] shift(int index) {
        int[] shift = new int[lengths.length];
        for (int d = 0, rest = index; d < shift.length; rest /= lengths[d++])
            shift[d] = UnitCell.nearest(rest, lengths[d]);
        return shift;
    }

    /** One of so many matrices that each shift holds. */
    Shifts slice(int index, int matrices) {
        return new Shifts(
                lengths,
                Arrays.stream(byBlock)
                        .map(entries -> {
                            int inner = entries.length / count / matrices;
                            return IntStream.range(0, count * inner)
                                    .mapToDouble(e -> entries[(e / inner * matrices + index) * inner + e % inner])
                                    .toArray();
                        })
                        .toArray(double[][]::new));
    }

    /** The largest entry at one shift of its difference from another of the same shape, or from nothing. */
    double distance(int index, @Nullable Shifts other) {
        double largest = 0;
        for (int b = 0; b < byBlock.length; b++) {
            int inner = byBlock[b].length / count;
            for (int e = index * inner; e < (index + 1) * inner; e++)
                largest = Math.max(largest, Math.abs(byBlock[b][e] - (other == null ? 0 : other.byBlock[b][e])));
        }
        return largest;
    }

    /** The sum of the squared entries at one shift, for each index of the cell. */
    double squares(int index, UnitCell cell) {
        double sum = 0;
        for (int b = 0; b < byBlock.length; b++) {
            int inner = byBlock[b].length / count;
            for (int e = index * inner; e < (index + 1) * inner; e++)
                sum += cell.copies.get(b) * byBlock[b][e] * byBlock[b][e];
        }
        return sum / cell.size();
    }

    /** The state with these polarisations, on modes of a lattice with that cell. {@code rings} are its cells round each direction, or 0. */
    Covariance on(int[] modes, UnitCell cell, Lattice lattice, int[] rings, Deadline deadline) {
        return EquilibriumState.covariance(cell.conserving, modes, (indices, sink) -> {
            int[] own = Arrays.stream(indices)
                    .map(index -> cell.indexOf(index, lattice))
                    .toArray();
            int[][] cells = Arrays.stream(indices)
                    .mapToObj(index -> cell.cellOf(index, lattice))
                    .toArray(int[][]::new);
            int[] shift = new int[lengths.length];
            for (int i = 0; i < own.length; i++) {
                deadline.check();
                double[] entries = byBlock[cell.blockOf(own[i])];
                int n = cell.blocks.get(cell.blockOf(own[i])).size();
                for (int j = i; j < own.length; j++) {
                    if (!cell.areJoined(own[i], own[j])) continue;
                    for (int d = 0; d < shift.length; d++)
                        shift[d] = UnitCell.nearest(cells[j][d] - cells[i][d], rings[d]);
                    int at = 2 * ((indexOf(shift) * n + cell.placeOf(own[i])) * n + cell.placeOf(own[j]));
                    sink.accept(i, j, entries[at], entries[at + 1]);
                }
            }
        });
    }

    /** On rings that reach as far as it does. Half way round there are two ways, which count equally. */
    Shifts foldedOnto(int[] rings) {
        Shifts sum = new Shifts(
                rings,
                Arrays.stream(byBlock)
                        .map(entries -> new double
                                [entries.length / count * Arrays.stream(rings).reduce(1, (a, b) -> a * b)])
                        .toArray(double[][]::new));
        for (int index = 0; index < count; index++) {
            int[] shift = shift(index);
            double share = IntStream.range(0, rings.length)
                    .mapToDouble(d -> 2 * Math.abs(shift[d]) == rings[d] ? 0.5 : 1)
                    .reduce(1, (a, b) -> a * b);
            for (int b = 0; b < sum.byBlock.length; b++) {
                int inner = sum.byBlock[b].length / sum.count;
                for (int e = 0; e < inner; e++)
                    sum.byBlock[b][sum.indexOf(shift) * inner + e] += share * byBlock[b][index * inner + e];
            }
        }
        return sum;
    }

    /** By block, {@code Σ_r P(r) e^{ik·r}} in the same layout, with a momentum in place of each shift. */
    double[][] byMomentum() {
        GridTransform transform = new GridTransform(lengths);
        double[][] all = Arrays.stream(byBlock).map(double[]::clone).toArray(double[][]::new);
        double[] entry = new double[2 * count];
        for (double[] entries : all) {
            int inner = entries.length / count;
            for (int e = 0; e < inner; e += 2) {
                for (int r = 0; r < count; r++) System.arraycopy(entries, r * inner + e, entry, 2 * r, 2);
                transform.apply(entry, 0, entry.length, true);
                for (int k = 0; k < count; k++) System.arraycopy(entry, 2 * k, entries, k * inner + e, 2);
            }
        }
        return all;
    }

    /** The largest entry of its difference from another of the same shape. */
    double distance(Shifts other) {
        return IntStream.range(0, count)
                .mapToDouble(index -> distance(index, other))
                .max()
                .orElseThrow();
    }
}
