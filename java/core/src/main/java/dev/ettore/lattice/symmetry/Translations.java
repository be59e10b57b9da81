package dev.ettore.lattice.symmetry;

import dev.ettore.numeric.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The shifts of a lattice that are symmetries, acting on indices that are numbered cell by cell. Indices that a shift joins form a
 * class, so a table of pairs needs one row for each class. Without any shift, each index is its own class.
 */
public final class Translations {
    /** Chosen. A longer period is missed, which costs only time and memory. */
    private static final int LONGEST_PERIOD = 6;

    private final int[] lengths;
    private final int[] periods;
    private final int[] representatives;
    private final int[] classes;
    private final Grid cells;
    private final int[] cellOf;

    /** On a grid twice as long in each direction that has shifts, so that sums need no remainder. */
    private final int[] positions;

    private final int[] forward;
    private final int[] backward;
    private final int[] wrapped;
    private final boolean isTrivial;
    private final int size;

    /** The shifts by {@code periods} cells, each of which divides its length. */
    public Translations(int[] lengths, int[] periods, int size) {
        this.lengths = lengths.clone();
        this.periods = periods.clone();
        Grid lattice = new Grid(lengths);
        int perCell = size / lattice.size;
        cells = Grid.of(lengths.length, d -> lengths[d] / periods[d]);
        cellOf = IntStream.range(0, size)
                .map(x -> cells.index(d -> lattice.coordinate(x / perCell, d) / periods[d]))
                .toArray();
        positions = new int[size];
        forward = new int[size];
        backward = new int[size];
        Arrays.setAll(positions, x -> x % perCell);
        int[] unwrapped = IntStream.range(0, perCell).toArray();
        int stride = perCell;
        for (int d = 0; d < lengths.length; d++) {
            int gridStride = unwrapped.length;
            for (int x = 0; x < size; x++) {
                int coordinate = x / stride % lengths[d];
                int shift = coordinate - coordinate % periods[d];
                positions[x] += coordinate * gridStride;
                forward[x] += shift * gridStride;
                backward[x] += (lengths[d] - shift) % lengths[d] * gridStride;
            }
            int[] next = new int[gridStride * lengths[d] * (periods[d] < lengths[d] ? 2 : 1)];
            for (int at = 0; at < next.length; at++)
                next[at] = unwrapped[at % gridStride] + at / gridStride % lengths[d] * stride;
            unwrapped = next;
            stride *= lengths[d];
        }
        wrapped = unwrapped;
        representatives = IntStream.range(0, size).filter(x -> forward[x] == 0).toArray();
        isTrivial = representatives.length == size;
        this.size = size;
        classes = IntStream.range(0, size)
                .map(x -> Arrays.binarySearch(representatives, wrapped[positions[x] + backward[x]]))
                .toArray();
    }

    public static Translations none(int size) {
        return new Translations(new int[0], new int[0], size);
    }

    /** The shortest shift in each direction that passes the test, which is given the shift as a permutation. */
    public static Translations keeping(int[] lengths, int size, Predicate<int[]> isSymmetry) {
        int[] periods = lengths.clone();
        for (int d = 0; d < lengths.length; d++)
            for (int period = 1; period < periods[d] && period <= LONGEST_PERIOD; period++)
                if (lengths[d] % period == 0 && isSymmetry.test(shift(lengths, size, d, period))) periods[d] = period;
        return new Translations(lengths, periods, size);
    }

    /** The same shifts on another number of indices in each cell. */
    public Translations on(int size) {
        return size == size() ? this : new Translations(lengths, periods, size);
    }

    public int size() {
        return size;
    }

    /** The cells along each direction. */
    public int[] lengths() {
        return lengths.clone();
    }

    /** By direction, the cells of the shortest shift. */
    public int[] periods() {
        return periods.clone();
    }

    /** The shifts, each of which stands for one repeating cell. The representatives lie in the first. */
    public Grid cells() {
        return cells;
    }

    public int cellOf(int x) {
        return cellOf[x];
    }

    public boolean isTrivial() {
        return isTrivial;
    }

    public int classes() {
        return representatives.length;
    }

    public int classOf(int x) {
        return classes[x];
    }

    public int representative(int ofClass) {
        return representatives[ofClass];
    }

    /** Where y goes under the shift that takes x to its representative. */
    public int relative(int x, int y) {
        return isTrivial() ? y : wrapped[positions[y] + backward[x]];
    }

    /** The inverse of {@link #relative}. */
    public int absolute(int x, int relative) {
        return isTrivial() ? relative : wrapped[positions[relative] + forward[x]];
    }

    /** The same number for all pairs that a shift joins, below {@code classes() × size()}. */
    public int pair(int x, int y) {
        return isTrivial ? x * size + y : classes[x] * size + wrapped[positions[y] + backward[x]];
    }

    /** The same, by the cell of y as seen from x, and then by their two classes. */
    public int blockEntry(int x, int y) {
        return (cellOf[relative(x, y)] * classes() + classes[x]) * classes() + classes[y];
    }

    /** {@link #pair} in each lane. A negative index gives a negative pair. */
    public void pairs(int[] x, int[] y, int[] out) {
        if (isTrivial) {
            for (int lane = 0; lane < out.length; lane++)
                out[lane] = (x[lane] * size + y[lane]) | ((x[lane] | y[lane]) >> 31);
            return;
        }
        for (int lane = 0; lane < out.length; lane++)
            out[lane] = (x[lane] | y[lane]) < 0
                    ? -1
                    : classes[x[lane]] * size + wrapped[positions[y[lane]] + backward[x[lane]]];
    }

    /** The sets of indices that turn into each other under those of these symmetries that a shift can make fix x. */
    public List<List<Integer>> orbitsAround(int x, List<int[]> symmetries) {
        List<int[]> fixing = symmetries.stream()
                .filter(map -> classOf(map[x]) == classOf(x))
                .map(map -> IntStream.range(0, size())
                        .map(y -> absolute(x, relative(map[x], map[y])))
                        .toArray())
                .toList();
        List<List<Integer>> orbits = new ArrayList<>();
        BitSet seen = new BitSet();
        for (int first = 0; first < size(); first = seen.nextClearBit(first)) {
            orbits.add(Orbits.of(first, fixing, (map, y) -> map[y]));
            orbits.getLast().forEach(seen::set);
        }
        return orbits;
    }

    /** The least shift in each direction, as a permutation. */
    public List<int[]> generators() {
        return IntStream.range(0, lengths.length)
                .mapToObj(d -> shift(lengths, size, d, periods[d]))
                .toList();
    }

    private static int[] shift(int[] lengths, int size, int direction, int cells) {
        int stride = size / new Grid(Arrays.copyOfRange(lengths, direction, lengths.length)).size;
        int ring = stride * lengths[direction];
        return IntStream.range(0, size)
                .map(x -> x - x % ring + (x + cells * stride) % ring)
                .toArray();
    }
}
