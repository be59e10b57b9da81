package dev.ettore.lattice.hamiltonian;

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
    private static final int LONGEST_PERIOD = 6;

    private final int[] lengths;
    private final int[] periods;
    private final int[] representatives;
    private final int[] classes;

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
        int perCell = size / Arrays.stream(lengths).reduce(1, (a, b) -> a * b);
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
        int stride = size / Arrays.stream(lengths).reduce(1, (a, b) -> a * b);
        for (int d = 0; d < lengths.length; stride *= lengths[d++]) {
            int ring = stride * lengths[d];
            for (int period = 1; period < periods[d] && period <= LONGEST_PERIOD; period++) {
                int step = period * stride;
                if (lengths[d] % period == 0 && isSymmetry.test(shift(size, step, ring))) periods[d] = period;
            }
        }
        return new Translations(lengths, periods, size);
    }

    /** The same shifts on another number of indices in each cell. */
    public Translations on(int size) {
        return size == size() ? this : new Translations(lengths, periods, size);
    }

    public int size() {
        return positions.length;
    }

    /** The cells along each direction. */
    public int[] lengths() {
        return lengths.clone();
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
            List<Integer> orbit = new ArrayList<>(List.of(first));
            seen.set(first);
            for (int next = 0; next < orbit.size(); next++) {
                for (int[] map : fixing) {
                    int image = map[orbit.get(next)];
                    if (!seen.get(image)) orbit.add(image);
                    seen.set(image);
                }
            }
            orbits.add(orbit);
        }
        return orbits;
    }

    /** The least shift in each direction, as a permutation. */
    public List<int[]> generators() {
        List<int[]> shifts = new ArrayList<>();
        int stride = size() / Arrays.stream(lengths).reduce(1, (a, b) -> a * b);
        for (int d = 0; d < lengths.length; stride *= lengths[d++])
            shifts.add(shift(size(), periods[d] * stride, lengths[d] * stride));
        return shifts;
    }

    private static int[] shift(int size, int step, int ring) {
        return IntStream.range(0, size)
                .map(x -> x - x % ring + (x + step) % ring)
                .toArray();
    }

    /** By direction, the number of shifts, the identity among them. */
    public int[] counts() {
        return IntStream.range(0, lengths.length)
                .map(d -> lengths[d] / periods[d])
                .toArray();
    }

    /** By direction, the periods that x lies from its representative. */
    public int[] shiftOf(int x) {
        int[] shift = new int[lengths.length];
        int cell = x / (size() / Arrays.stream(lengths).reduce(1, (a, b) -> a * b));
        for (int d = 0; d < shift.length; cell /= lengths[d++]) shift[d] = cell % lengths[d] / periods[d];
        return shift;
    }
}
