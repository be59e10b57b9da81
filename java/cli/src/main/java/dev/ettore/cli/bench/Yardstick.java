package dev.ettore.cli.bench;

/**
 * A fixed piece of arithmetic that shares no code with the engine. Its time says how fast the machine is at this
 * moment. Stored baselines are in its units, so it must never change.
 */
final class Yardstick {
    private static final int SIZE = 48;
    private static final int REPEATS = 12;

    private final double[][] left = new double[SIZE][SIZE];
    private final double[][] product = new double[SIZE][SIZE];

    Yardstick() {
        for (int i = 0; i < SIZE; i++) for (int j = 0; j < SIZE; j++) left[i][j] = 1.0 / (1 + i + j);
    }

    double seconds() {
        long start = System.nanoTime();
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            for (int i = 0; i < SIZE; i++) for (int k = 0; k < SIZE; k++) add(left[i][k], left[k], product[i]);
        }
        return (System.nanoTime() - start) * 1e-9;
    }

    private static void add(double factor, double[] row, double[] sum) {
        for (int j = 0; j < SIZE; j++) sum[j] = 0.5 * sum[j] + factor * row[j];
    }
}
