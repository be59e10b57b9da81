package dev.ettore.numeric;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.numeric.random.Cumulative;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CumulativeTest {
    @Test
    void searchesAgreeWithCounting() {
        Random random = new Random(1);
        for (int size = 1; size <= 20; size++) {
            // Whole numbers and zeros, so that values fall on edges and edges coincide.
            double[] weights = random.ints(size, 0, 3).asDoubleStream().toArray();
            weights[size - 1] = 1;
            double[] sums = Cumulative.of(weights);
            double total = Cumulative.total(sums);
            for (double value = 0; value < total; value += 0.5) {
                double u = value / total;
                assertEquals(reached(sums, u * total), Cumulative.pick(sums, u));
                assertEquals(Math.max(0, reached(sums, value) - 1), Cumulative.interval(sums, size, value));
            }
        }
    }

    private static long reached(double[] edges, double value) {
        return Arrays.stream(edges).filter(edge -> edge <= value).count();
    }
}
