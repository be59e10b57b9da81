package dev.ettore.series;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Interpolation at the extrema of a Chebyshev polynomial on the unit interval, for a function that is 0 at 0. */
record Chebyshev(int nodes) {
    /** Node 0 is at 0, and the last is at 1. Twice the nodes hold these, bit for bit. */
    double position(int node) {
        return (1 - StrictMath.cos(Math.PI * node / nodes)) / 2;
    }

    /** The weights of nodes 1 and up in the value at x, by the barycentric formula. */
    double[] weightsAt(double x) {
        double[] weights = new double[nodes];
        double total = 0;
        for (int j = 0; j <= nodes; j++) {
            if (x == position(j)) {
                Arrays.fill(weights, 0);
                if (j > 0) weights[j - 1] = 1;
                return weights;
            }
            double weight = (j % 2 == 0 ? 1 : -1) * (j == 0 || j == nodes ? 0.5 : 1) / (x - position(j));
            if (j > 0) weights[j - 1] = weight;
            total += weight;
        }
        for (int j = 0; j < nodes; j++) weights[j] /= total;
        return weights;
    }

    /** Their weights in the coefficient of one degree. */
    double[] weightsOfDegree(int degree) {
        return IntStream.rangeClosed(1, nodes)
                .mapToDouble(j -> StrictMath.cos(Math.PI * degree * j / nodes)
                        * (j == nodes ? 1 : 2)
                        / (degree == nodes ? 2 * nodes : nodes))
                .toArray();
    }
}
