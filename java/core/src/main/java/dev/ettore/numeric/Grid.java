package dev.ettore.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The points of a periodic grid, numbered with the first direction fastest: the cells of a torus, or its momenta {@code 2πn/L}. */
public final class Grid {
    /** In radians round a ring. */
    private static final double ROUNDING = 1e-9;

    public final int dimensions;
    public final int size;
    private final int[] lengths;

    public Grid(int... lengths) {
        this.lengths = lengths.clone();
        dimensions = lengths.length;
        size = Arrays.stream(lengths).reduce(1, (a, b) -> a * b);
    }

    public static Grid of(List<Integer> lengths) {
        return of(lengths.size(), lengths::get);
    }

    public static Grid of(int dimensions, IntUnaryOperator length) {
        return new Grid(IntStream.range(0, dimensions).map(length).toArray());
    }

    /** The shortest way round a ring that leads to the same place as this shift. A length of 0 stands for an infinite line. */
    public static int shortest(int shift, int length) {
        return length == 0 ? shift : Math.floorMod(shift + length / 2, length) - length / 2;
    }

    /** Whether {@code e^{ikx}} closes on a ring of this length. */
    public static boolean fits(double k, int length) {
        return Math.abs(Math.IEEEremainder(k * length, 2 * Math.PI)) < ROUNDING;
    }

    public int length(int direction) {
        return lengths[direction];
    }

    public int[] lengths() {
        return lengths.clone();
    }

    /** The point with this coordinate along each direction, taken round the ring. */
    public int index(IntUnaryOperator coordinate) {
        int index = 0;
        for (int d = dimensions - 1; d >= 0; d--)
            index = index * lengths[d] + Math.floorMod(coordinate.applyAsInt(d), lengths[d]);
        return index;
    }

    public int coordinate(int index, int direction) {
        int rest = index;
        for (int d = 0; d < direction; d++) rest /= lengths[d];
        return rest % lengths[direction];
    }

    /** The same, the shortest way round from the origin. */
    public int shift(int index, int direction) {
        return shortest(coordinate(index, direction), lengths[direction]);
    }

    /** The point {@code a + factor · b}. */
    public int sum(int a, int factor, int b) {
        int sum = 0;
        for (int d = 0, stride = 1; d < dimensions; stride *= lengths[d++])
            sum += stride * Math.floorMod(a / stride + factor * (b / stride), lengths[d]);
        return sum;
    }

    /** {@code k·R}, for the momentum and the cell with these numbers. */
    public double angle(int k, int cell) {
        double turns = 0;
        for (int d = 0; d < dimensions; d++)
            turns += (double) ((long) coordinate(k, d) * coordinate(cell, d) % lengths[d]) / lengths[d];
        return 2 * Math.PI * turns;
    }
}
