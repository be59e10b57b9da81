package dev.ettore.method.kinetic.grid;

import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.numeric.Grid;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The modes that are solved for, as one cell that repeats round a torus. A system that does not repeat is a single cell. A mode of the
 * torus is a <i>place</i>, {@code cell × size + index}.
 */
public final class Crystal {
    /** By direction, the cells round the torus, and the lattice's own cells in each. A single cell has no directions. */
    public final int[] counts;

    public final int[] periods;
    public final int cells;
    public final int size;

    /** The model's number for each mode of the first cell. */
    public final int[] modes;

    /** The repeating cells, or the momenta. */
    public final Grid grid;

    /** The lattice's own cells: those in a repeating one, those of the torus, and those of the model, which may be more. */
    final Grid inCell;

    final Grid onTorus;
    private final Grid onLattice;

    private final int perLatticeCell;

    /** Two modes: an index of the first cell, and a place. */
    public record Bond(int from, int to) {}

    public Crystal(int[] modes) {
        this(modes, new int[0], new int[0], new Grid(), modes.length);
    }

    /** On a torus with these lengths, in cells of the lattice. */
    public Crystal(Description model, int[] periods, List<Integer> lengths) {
        this(
                Arrays.stream(LatticeHamiltonian.firstSites(model.lattice(), periods))
                        .flatMap(
                                site -> IntStream.range(site * model.modesPerSite(), (site + 1) * model.modesPerSite()))
                        .toArray(),
                periods,
                IntStream.range(0, periods.length)
                        .map(d -> lengths.get(d) / periods[d])
                        .toArray(),
                Grid.of(model.lattice().size()),
                model.modesPerCell());
    }

    private Crystal(int[] modes, int[] periods, int[] counts, Grid onLattice, int perLatticeCell) {
        this.modes = modes;
        this.periods = periods;
        this.counts = counts;
        this.onLattice = onLattice;
        this.perLatticeCell = perLatticeCell;
        size = modes.length;
        grid = new Grid(counts);
        cells = grid.size;
        inCell = new Grid(periods);
        onTorus = Grid.of(counts.length, d -> counts[d] * periods[d]);
    }

    /** Two of the model's modes, moved together until the first is in the first cell. Null if one is left out. */
    public @Nullable Bond bond(int first, int second) {
        int[] homes = {first, second};
        int[] shift = new int[counts.length];
        for (int d = 0, stride = perLatticeCell; d < counts.length; stride *= onLattice.length(d++)) {
            int from = first / stride % onLattice.length(d) / periods[d];
            int to = second / stride % onLattice.length(d) / periods[d];
            homes[0] -= from * periods[d] * stride;
            homes[1] -= to * periods[d] * stride;
            shift[d] = Grid.shortest(to - from, onLattice.length(d) / periods[d]);
        }
        int from = Arrays.binarySearch(modes, homes[0]);
        int to = Arrays.binarySearch(modes, homes[1]);
        return from < 0 || to < 0 ? null : new Bond(from, grid.index(d -> shift[d]) * size + to);
    }

    /** The same for two places. */
    public Bond between(int first, int second) {
        return new Bond(first % size, moved(second, minus(0, first / size)));
    }

    public int moved(int place, int cell) {
        return grid.sum(place / size, 1, cell) * size + place % size;
    }

    public int minus(int cell, int other) {
        return grid.sum(cell, -1, other);
    }

    /** The number that a place has in a model on a lattice the size of the torus. */
    public int modeOnTorus(int place) {
        if (counts.length == 0) return modes[place];
        int inner = place % size / perLatticeCell;
        int cell = onTorus.index(d -> grid.coordinate(place / size, d) * periods[d] + inCell.coordinate(inner, d));
        return cell * perLatticeCell + place % perLatticeCell;
    }

    public int perLatticeCell() {
        return perLatticeCell;
    }
}
