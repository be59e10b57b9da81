package dev.ettore.lattice.symmetry;

import dev.ettore.numeric.Grid;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * The mirrors and rotations of a box of cells, as they act on modes and on momenta. They are only candidates: whether one is a
 * symmetry is for the caller to check, on the terms of the Hamiltonian and on the state.
 */
public record PointGroup(Grid cells, int sitesPerCell, int spins) {
    /**
     * Takes the cell r to {@code Mr + shift}, where M takes coordinate d from {@code axes[d]}, and negates it if bit d of {@code mirrors} is set.
     *
     * @param reversesCell whether it reverses the order of a cell's sites, as the inversion of a honeycomb does
     */
    public record Operation(
            PointGroup group,
            List<Integer> axes,
            int mirrors,
            IntUnaryOperator shift,
            boolean reversesCell,
            boolean flipsSpins) {
        public Operation reversingCell() {
            return new Operation(group, axes, mirrors, shift, true, flipsSpins);
        }

        private int sign(int direction) {
            return 1 - 2 * (mirrors >> direction & 1);
        }

        /** Whether it swaps only axes of equal length. */
        public boolean keeps(Grid box) {
            return IntStream.range(0, axes.size()).allMatch(d -> box.length(axes.get(d)) == box.length(d));
        }

        /** Where a point goes, on a grid that it keeps. */
        public int onPoint(int point, Grid grid) {
            return grid.index(d -> sign(d) * grid.coordinate(point, axes.get(d)) + shift.applyAsInt(d));
        }

        public int onMode(int mode) {
            int spins = group.spins;
            int sites = group.sitesPerCell;
            int cell = onPoint(mode / spins / sites, group.cells);
            int site = reversesCell ? sites - 1 - mode / spins % sites : mode / spins % sites;
            return (cell * sites + site) * spins + (flipsSpins ? spins - 1 - mode % spins : mode % spins);
        }

        /** {@code Mk}, with no −0 among its components. */
        public List<Double> onMomentum(List<Double> k) {
            return IntStream.range(0, k.size())
                    .mapToObj(d -> sign(d) * k.get(axes.get(d)) + 0.0)
                    .toList();
        }

        /** Whether the image of this plane wave is one too. A wave that does not close on a ring must not be moved across its seam. */
        public boolean keepsPlane(List<Double> k) {
            return IntStream.range(0, k.size())
                    .allMatch(d -> shift.applyAsInt(d) == (sign(d) > 0 ? 0 : group.cells.length(d) - 1)
                            || Grid.fits(k.get(axes.get(d)), group.cells.length(d)));
        }
    }

    /** All that fix the first cell and its modes, from the identity on. */
    public List<Operation> aboutOrigin() {
        return CombinatoricsUtils.permutations(
                        IntStream.range(0, cells.dimensions).boxed().toList())
                .flatMap(axes -> IntStream.range(0, 1 << cells.dimensions)
                        .mapToObj(mirrors -> new Operation(this, axes, mirrors, _ -> 0, false, false)))
                .filter(operation -> operation.keeps(cells))
                .toList();
    }

    /** The inversion, mirrors, swaps of axes and short shifts round the closed directions, each with and without a flip of the spins. */
    public List<Operation> generators(IntPredicate isClosed) {
        List<Operation> all = new ArrayList<>();
        List<Integer> same = IntStream.range(0, cells.dimensions).boxed().toList();
        add(all, same, 0, _ -> 0, false);
        add(all, same, (1 << cells.dimensions) - 1, d -> cells.length(d) - 1, true);
        for (int d = 0; d < cells.dimensions; d++) {
            add(all, same, 1 << d, along(d, cells.length(d) - 1), false);
            if (isClosed.test(d)) {
                add(all, same, 1 << d, _ -> 0, false);
                add(all, same, 0, along(d, 1), false);
                add(all, same, 0, along(d, 2), false);
            }
            for (int other = 0; other < d; other++) {
                List<Integer> swapped = new ArrayList<>(same);
                Collections.swap(swapped, d, other);
                add(all, swapped, 0, _ -> 0, false);
            }
        }
        return all.stream().filter(operation -> operation.keeps(cells)).toList();
    }

    private static IntUnaryOperator along(int direction, int cells) {
        return d -> d == direction ? cells : 0;
    }

    private void add(List<Operation> all, List<Integer> axes, int mirrors, IntUnaryOperator shift, boolean reverses) {
        for (int flip = 0; flip < spins; flip++)
            all.add(new Operation(this, axes, mirrors, shift, reverses, flip == 1));
    }
}
