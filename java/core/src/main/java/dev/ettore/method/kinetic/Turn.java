package dev.ettore.method.kinetic;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A mirror or rotation of a grid: coordinate d is taken from coordinate {@code axes[d]}, and negated if bit d of {@code mirrors} is set. */
record Turn(List<Integer> axes, int mirrors) {
    /** The identity comes first. */
    static List<Turn> all(int dimensions, BiPredicate<Integer, Integer> maySwap) {
        List<List<Integer>> orders = List.of(List.of());
        for (int d = 0; d < dimensions; d++) {
            orders = orders.stream()
                    .flatMap(order -> IntStream.range(0, dimensions)
                            .filter(axis -> !order.contains(axis) && maySwap.test(axis, order.size()))
                            .mapToObj(axis -> Stream.concat(order.stream(), Stream.of(axis))
                                    .toList()))
                    .toList();
        }
        return orders.stream()
                .flatMap(order -> IntStream.range(0, 1 << dimensions).mapToObj(mirrors -> new Turn(order, mirrors)))
                .toList();
    }

    int sign(int direction) {
        return 1 - 2 * (mirrors >> direction & 1);
    }

    int[] of(int[] vector) {
        return IntStream.range(0, vector.length)
                .map(d -> sign(d) * vector[axes.get(d)])
                .toArray();
    }
}
