package dev.ettore.lattice.bloch;

import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.EquilibriumState;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A matrix {@code F(0, R)} that repeats from cell to cell, such as the <i>polarisations</i> {@code P_ij = 2⟨c†_j c_i⟩ − δ_ij}. By block
 * of the {@link UnitCell}, it goes by shift R, row, column, and real or imaginary part.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record PeriodicMatrix(Grid shifts, double[][] byBlock) {
    /** One of so many matrices that each shift holds. */
    PeriodicMatrix slice(int index, int matrices) {
        double[][] sliced = new double[byBlock.length][];
        for (int b = 0; b < sliced.length; b++) {
            int inner = byBlock[b].length / shifts.size / matrices;
            sliced[b] = new double[shifts.size * inner];
            for (int r = 0; r < shifts.size; r++)
                System.arraycopy(byBlock[b], (r * matrices + index) * inner, sliced[b], r * inner, inner);
        }
        return new PeriodicMatrix(shifts, sliced);
    }

    /** The largest entry at one shift of its difference from another of the same shape, or from nothing. */
    double distance(int index, @Nullable PeriodicMatrix other) {
        double largest = 0;
        for (int b = 0; b < byBlock.length; b++) {
            int inner = byBlock[b].length / shifts.size;
            for (int e = index * inner; e < (index + 1) * inner; e++)
                largest = Math.max(largest, Math.abs(byBlock[b][e] - (other == null ? 0 : other.byBlock[b][e])));
        }
        return largest;
    }

    /** The sum of the squared entries at one shift, for each index of the cell. */
    double squares(int index, UnitCell cell) {
        double sum = 0;
        for (int b = 0; b < byBlock.length; b++) {
            int inner = byBlock[b].length / shifts.size;
            for (int e = index * inner; e < (index + 1) * inner; e++)
                sum += cell.copies.get(b) * byBlock[b][e] * byBlock[b][e];
        }
        return sum / cell.size();
    }

    /** The state with these polarisations, on modes of a lattice with that cell. {@code rings} are its cells round each direction, or 0. */
    Covariance on(int[] modes, UnitCell cell, Lattice lattice, int[] rings, Deadline deadline) {
        return EquilibriumState.covariance(cell.conserving, modes, (indices, sink) -> {
            int[] own = new int[indices.length];
            int[][] cells = new int[indices.length][];
            Arrays.setAll(own, i -> cell.indexOf(indices[i], lattice));
            Arrays.setAll(cells, i -> cell.cellOf(indices[i], lattice));
            for (int i = 0; i < own.length; i++) {
                deadline.check();
                double[] entries = byBlock[cell.blockOf(own[i])];
                int[] from = cells[i];
                int n = cell.blocks.get(cell.blockOf(own[i])).size();
                for (int j = i; j < own.length; j++) {
                    if (!cell.areJoined(own[i], own[j])) continue;
                    int[] to = cells[j];
                    int shift = shifts.index(d -> Grid.shortest(to[d] - from[d], rings[d]));
                    int at = 2 * ((shift * n + cell.placeOf(own[i])) * n + cell.placeOf(own[j]));
                    sink.accept(i, j, entries[at], entries[at + 1]);
                }
            }
        });
    }

    /** On rings that reach as far as it does. Half way round there are two ways, which count equally. */
    PeriodicMatrix foldedOnto(Grid torus) {
        double[][] sums = new double[byBlock.length][];
        Arrays.setAll(sums, b -> new double[byBlock[b].length / shifts.size * torus.size]);
        for (int index = 0; index < shifts.size; index++) {
            int from = index;
            int to = torus.index(d -> shifts.shift(from, d));
            double share = 1;
            for (int d = 0; d < torus.dimensions; d++)
                if (2 * Math.abs(shifts.shift(from, d)) == torus.length(d)) share /= 2;
            for (int b = 0; b < sums.length; b++) {
                int inner = sums[b].length / torus.size;
                for (int e = 0; e < inner; e++) sums[b][to * inner + e] += share * byBlock[b][from * inner + e];
            }
        }
        return new PeriodicMatrix(torus, sums);
    }

    /** The largest entry of its difference from another of the same shape. */
    double distance(PeriodicMatrix other) {
        double largest = 0;
        for (int index = 0; index < shifts.size; index++) largest = Math.max(largest, distance(index, other));
        return largest;
    }
}
