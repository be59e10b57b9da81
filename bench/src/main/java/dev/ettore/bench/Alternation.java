package dev.ettore.bench;

import dev.ettore.cli.output.Columns;
import java.util.Arrays;

/** Two pieces of work timed in alternating pairs, so that a drift in the machine's speed cancels from their ratio. */
final class Alternation {

    private Alternation() {}

    /** Prints the median and the quartiles of the first's time over the second's. */
    static void report(String title, int pairs, Runnable first, Runnable second) {
        int warming = pairs / 6;
        double[] ratios = new double[warming + pairs];
        for (int pair = 0; pair < ratios.length; pair++) ratios[pair] = seconds(first) / seconds(second);
        double[] sorted = Arrays.stream(ratios).skip(warming).sorted().toArray();
        System.out.println(title + ": " + Columns.number(sorted[pairs / 2], 3) + " (quartiles "
                + Columns.number(sorted[pairs / 4], 3) + " and " + Columns.number(sorted[3 * pairs / 4], 3) + ")");
    }

    private static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) * 1e-9;
    }
}
