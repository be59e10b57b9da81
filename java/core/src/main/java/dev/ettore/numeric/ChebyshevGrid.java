package dev.ettore.numeric;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The extrema of {@code T_nodes} on the unit interval, which unlike the {@link ChebyshevSeries.Nodes} nest when they are doubled. It gives
 * weights and not sums, since values with errors must be combined by their owner. A function that is {@code pinned} is 0 at 0.
 */
public record ChebyshevGrid(int nodes, boolean pinned) {
    /** By the number of nodes. A curve asks for them at each of its times. */
    private static final Map<Integer, double[]> POSITIONS = new ConcurrentHashMap<>();

    /** The first node that needs a value. */
    public int first() {
        return pinned ? 1 : 0;
    }

    public ChebyshevGrid doubled() {
        return new ChebyshevGrid(2 * nodes, pinned);
    }

    /** Node 0 is at 0, and the last is at 1. Twice the nodes hold these, bit for bit. */
    public double position(int node) {
        return (1 - StrictMath.cos(Math.PI * node / nodes)) / 2;
    }

    /** The weights of the nodes from the first on in the value at x, by the barycentric formula (Berrut and Trefethen, 2004). */
    public double[] weightsAt(double x) {
        double[] weights = new double[nodes + 1 - first()];
        double[] positions = POSITIONS.computeIfAbsent(
                nodes,
                _ -> IntStream.rangeClosed(0, nodes).mapToDouble(this::position).toArray());
        double total = 0;
        for (int j = 0; j <= nodes; j++) {
            double position = positions[j];
            if (x == position) {
                Arrays.fill(weights, 0);
                if (j >= first()) weights[j - first()] = 1;
                return weights;
            }
            double weight = (j % 2 == 0 ? 1 : -1) * (j == 0 || j == nodes ? 0.5 : 1) / (x - position);
            if (j >= first()) weights[j - first()] = weight;
            total += weight;
        }
        for (int j = 0; j < weights.length; j++) weights[j] /= total;
        return weights;
    }

    /** Their weights in the coefficient of one degree above 0. */
    public double[] weightsOfDegree(int degree) {
        return IntStream.rangeClosed(first(), nodes)
                .mapToDouble(j -> StrictMath.cos(Math.PI * degree * j / nodes)
                        * (j == 0 || j == nodes ? 1 : 2)
                        / (degree == nodes ? 2 * nodes : nodes))
                .toArray();
    }
}
