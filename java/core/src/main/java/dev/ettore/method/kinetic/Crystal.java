package dev.ettore.method.kinetic;

import dev.ettore.engine.derived.Needs;
import dev.ettore.lattice.hamiltonian.LatticeHamiltonian;
import dev.ettore.problem.LatticeModel;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The modes that are solved for, as one cell that repeats round a torus. A system that does not repeat is a single cell. A mode of the
 * torus is a <i>place</i>, {@code cell × size + index}.
 */
final class Crystal {
    /** By direction, the cells round the torus, and the lattice's own cells in each. A single cell has no directions. */
    final int[] counts;

    final int[] periods;
    final int cells;
    final int size;

    /** The model's number for each mode of the first cell. */
    final int[] modes;

    /** By direction, the lengths of the model's lattice, which may be longer than the torus. */
    private final int[] lengths;

    private final int perLatticeCell;

    /** Two modes: an index of the first cell, and a place. */
    record Bond(int from, int to) {}

    Crystal(int[] modes) {
        this(modes, new int[0], new int[0], new int[0], modes.length);
    }

    Crystal(LatticeModel model, int[] periods, int[] counts) {
        this(
                Arrays.stream(LatticeHamiltonian.firstSites(model.lattice(), periods))
                        .flatMap(
                                site -> IntStream.range(site * model.modesPerSite(), (site + 1) * model.modesPerSite()))
                        .toArray(),
                periods,
                counts,
                model.lattice().size().stream().mapToInt(length -> length).toArray(),
                model.modesPerSite() * model.lattice().sitesPerCell());
    }

    private Crystal(int[] modes, int[] periods, int[] counts, int[] lengths, int perLatticeCell) {
        this.modes = modes;
        this.periods = periods;
        this.counts = counts;
        this.lengths = lengths;
        this.perLatticeCell = perLatticeCell;
        size = modes.length;
        cells = Arrays.stream(counts).reduce(1, (a, b) -> a * b);
    }

    /** Two of the model's modes, moved together until the first is in the first cell. Null if one is left out. */
    @Nullable
    Bond bond(int first, int second) {
        int[] homes = {first, second};
        int[] shift = new int[counts.length];
        for (int d = 0, stride = perLatticeCell; d < counts.length; stride *= lengths[d++]) {
            int from = first / stride % lengths[d] / periods[d];
            int to = second / stride % lengths[d] / periods[d];
            homes[0] -= from * periods[d] * stride;
            homes[1] -= to * periods[d] * stride;
            shift[d] = Needs.apart(to, from, lengths[d] / periods[d]);
        }
        int from = Arrays.binarySearch(modes, homes[0]);
        int to = Arrays.binarySearch(modes, homes[1]);
        return from < 0 || to < 0 ? null : new Bond(from, cell(shift) * size + to);
    }

    /** The same for two places. */
    Bond between(int first, int second) {
        return new Bond(first % size, moved(second, minus(0, first / size)));
    }

    int moved(int place, int cell) {
        return combined(place / size, cell, 1) * size + place % size;
    }

    int minus(int cell, int other) {
        return combined(cell, other, -1);
    }

    private int combined(int cell, int other, int sign) {
        int sum = 0;
        for (int d = 0, stride = 1; d < counts.length; stride *= counts[d++])
            sum += stride * Math.floorMod(cell / stride + sign * (other / stride), counts[d]);
        return sum;
    }

    int cell(int[] coordinates) {
        int cell = 0;
        for (int d = counts.length - 1; d >= 0; d--) cell = cell * counts[d] + Math.floorMod(coordinates[d], counts[d]);
        return cell;
    }

    int[] coordinates(int cell) {
        int[] coordinates = new int[counts.length];
        for (int d = 0, rest = cell; d < counts.length; rest /= counts[d++]) coordinates[d] = rest % counts[d];
        return coordinates;
    }

    /** {@code k·R}, where wave numbers are counted as cells are. */
    double angle(int k, int cell) {
        double turns = 0;
        for (int d = 0, stride = 1; d < counts.length; stride *= counts[d++])
            turns += (double) (k / stride % counts[d] * (cell / stride % counts[d]) % counts[d]) / counts[d];
        return 2 * Math.PI * turns;
    }

    /** Where a place lies on the torus, in the lattice's own cells. */
    int[] position(int place) {
        int[] position = coordinates(place / size);
        for (int d = 0, rest = place % size / perLatticeCell; d < counts.length; rest /= periods[d++])
            position[d] = position[d] * periods[d] + rest % periods[d];
        return position;
    }

    /** The place of a mode of the lattice's cell at this position. */
    int place(int[] position, int inLatticeCell) {
        int inner = 0;
        int cell = 0;
        for (int d = counts.length - 1; d >= 0; d--) {
            inner = inner * periods[d] + Math.floorMod(position[d], periods[d]);
            cell = cell * counts[d] + Math.floorMod(Math.floorDiv(position[d], periods[d]), counts[d]);
        }
        return cell * size + inner * perLatticeCell + inLatticeCell;
    }

    /** The number that a place has in a model on a lattice the size of the torus. */
    int modeOnTorus(int place) {
        if (counts.length == 0) return modes[place];
        int[] position = position(place);
        int cell = 0;
        for (int d = counts.length - 1; d >= 0; d--) cell = cell * counts[d] * periods[d] + position[d];
        return cell * perLatticeCell + place % perLatticeCell;
    }

    int perLatticeCell() {
        return perLatticeCell;
    }
}
