package dev.ettore.method.kinetic.equations;

import static dev.ettore.method.kinetic.grid.BlockRow.GREATER;
import static dev.ettore.method.kinetic.grid.BlockRow.LESSER;

import dev.ettore.method.kinetic.grid.Basis;
import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.TimeGrid;
import dev.ettore.method.kinetic.grid.Workers;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The newest row of a convolution on the contour, by the trapezoid rule. With Langreth's rules sorted by whether s is before t':
 *
 * <pre>
 * (A ∗ B)^≷(t, t') = ∫_t'^t (A^> − A^<)(t, s) B^≷(s, t') ds + ∫_0^t' (A^<(t, s) B^>(t', s)† − A^>(t, s) B^<(t', s)†) ds
 * </pre>
 *
 * The integrals reach back only over the memory, where {@link TimeGrid#window} fades A.
 */
record Convolution(TimeGrid.Window window, Workers workers) {
    /** Chosen, and no result depends on them: with fewer wave numbers than this, a row is cut into tasks of so many columns. */
    private static final int FEW_BLOCKS = 8;

    private static final int TASK_COLUMNS = 512;

    /** {@code past} holds the earlier rows of B, up to the one before this. */
    BlockRow of(BlockRow a, BlockRow b, List<BlockRow> past) {
        Basis basis = a.basis;
        int length = window.length();
        BlockRow result = workers.scratch.blockRow(basis, 2 * length);
        int mark = workers.scratch.mark();
        BlockRow crossed = workers.scratch.blockRow(basis, 2 * length);
        BlockRow spectral = workers.scratch.blockRow(basis, length);
        workers.forEach(basis.blocks, (_, k) -> {
            cross(k, a, crossed);
            for (int s = 0; s < length; s++) {
                spectral.add(k, s, 1, a, 2 * s + GREATER);
                spectral.add(k, s, -1, a, 2 * s + LESSER);
            }
        });
        int width = basis.blocks >= FEW_BLOCKS ? length : Math.ceilDiv(TASK_COLUMNS, 2 * basis.size);
        int pieces = Math.ceilDiv(length, width);
        workers.forEach(basis.blocks * pieces, (_, task) -> {
            int k = task / pieces;
            int from = task % pieces * width;
            int to = Math.min(length, from + width);
            IntFunction<BlockRow> rows = s -> s + 1 == length ? b : past.get(past.size() - length + 1 + s);
            for (int j = from; j < to; j++) {
                addEarlier(k, result, 2 * j + GREATER, crossed, rows.apply(j), j);
                result.add(k, 2 * j + LESSER, 1, result, 2 * j + GREATER);
            }
            for (int s = from; s < length; s++) {
                BlockRow row = rows.apply(s);
                int first = row.slots - 2 * (s + 1);
                int slots = 2 * (Math.min(to, s) - from);
                result.addProducts(k, 2 * from, window.weight(s), spectral, s, row, first + 2 * from, slots);
                if (s < to) result.addProducts(k, 2 * s, window.after()[s], spectral, s, row, first + 2 * s, 2);
            }
        });
        workers.scratch.release(mark);
        return result;
    }

    /** At t' = t alone, where {@code (A ∗ B)^> = (A ∗ B)^<}. */
    BlockRow atEqualTimes(BlockRow a, BlockRow b) {
        BlockRow result = workers.scratch.blockRow(a.basis, 1);
        int mark = workers.scratch.mark();
        BlockRow crossed = workers.scratch.blockRow(a.basis, 2 * window.length());
        workers.forEach(a.basis.blocks, (_, k) -> {
            cross(k, a, crossed);
            addEarlier(k, result, 0, crossed, b, window.length() - 1);
        });
        workers.scratch.release(mark);
        return result;
    }

    /** {@code A^<} and {@code −A^>}, with their weights. */
    private void cross(int k, BlockRow a, BlockRow crossed) {
        for (int s = 0; s < window.length(); s++) {
            crossed.add(k, 2 * s + GREATER, window.weight(s), a, 2 * s + LESSER);
            crossed.add(k, 2 * s + LESSER, -window.weight(s), a, 2 * s + GREATER);
        }
    }

    /** The integral up to the j-th time, at which B has this row. */
    private void addEarlier(int k, BlockRow result, int slot, BlockRow crossed, BlockRow row, int j) {
        int first = row.slots - 2 * (j + 1);
        result.addOverlap(k, slot, 1, crossed, 0, row, first, 2 * j);
        if (window.before()[j] != 0)
            result.addOverlap(k, slot, window.before()[j] / window.weight(j), crossed, 2 * j, row, first + 2 * j, 2);
    }
}
