package dev.ettore.method.series.error;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.method.Goal;
import dev.ettore.method.sampling.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ErrorBudgetTest {
    private static final int ORDERS = 7;
    private static final int PILOT = 16;
    private static final Goal GOAL = new Goal(1e-3, 2);

    private final Random random = new Random(1);
    private final double[] sigma = random.doubles(ORDERS, 0.01, 1).toArray();
    private final double[] cost = random.doubles(ORDERS, 1, 1000).toArray();

    private double noise(double[] sizes) {
        double variance = IntStream.range(0, ORDERS)
                .mapToDouble(k -> sigma[k] * sigma[k] / sizes[k])
                .sum();
        return PartialSum.HALF_WIDTH * Math.sqrt(variance) / GOAL.averaging();
    }

    private double work(double[] sizes) {
        return Tally.REPLICATES
                * IntStream.range(0, ORDERS)
                        .mapToDouble(k -> sizes[k] * cost[k])
                        .sum();
    }

    @Test
    void noOtherSampleSizesReachTheNoiseWithLessWork() {
        List<Term> terms = Arrays.stream(sigma)
                .mapToObj(s -> new Term(0, s / Math.sqrt(PILOT), 0, s))
                .toList();
        PartialSum sum = new PartialSum(terms, ORDERS - 1, new Prior(1, 2, 1, false), 0, true);
        ErrorBudget budget = new ErrorBudget(sum, GOAL, _ -> PILOT, k -> cost[k]);
        double[] sizes = IntStream.range(0, ORDERS)
                .mapToDouble(k -> budget.samples(k, GOAL.error()))
                .toArray();
        assertEquals(GOAL.error(), noise(sizes), 1e-15);
        assertEquals(1, budget.work(0, GOAL.error()) / work(sizes), 1e-12);
        for (int trial = 0; trial < 100; trial++) {
            double[] other = Arrays.stream(sizes)
                    .map(n -> n * random.nextDouble(0.9, 1.1))
                    .toArray();
            assertTrue(work(other) * Math.pow(noise(other) / GOAL.error(), 2) > work(sizes));
        }
    }
}
