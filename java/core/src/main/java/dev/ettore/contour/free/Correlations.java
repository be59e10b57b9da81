package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.lattice.hamiltonian.Translations;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;

/** How far the state's own lines reach, which may be far beyond where a particle gets. */
public final class Correlations {
    /** Pairs of times, as shares of the furthest. There are enough to fill in the zeros of an oscillating line. */
    private static final double[][] TIMES = {{0.1, 0.3}, {0.2, 0.9}, {0.4, 0.7}, {0.6, 0.65}};

    private Correlations() {}

    /** Adds the mean squared correlation between places, laid out as one bin of the field's {@link Spread}. */
    public static void addSquares(
            FreeField field, int perPlace, double time, double[][] squares, Translations places, Deadline deadline) {
        FreeField.Worker worker = field.worker();
        FreeField.Legs earlier = worker.legs(1, LANES);
        FreeField.Legs later = worker.legs(1, 1);
        int orbitals = places.size() * perPlace;
        int[][] lanes = new int[1][LANES];
        double[] times = new double[LANES];
        double[] contraction = new double[2 * ENTRY];
        for (double[] pair : TIMES) {
            Arrays.fill(times, pair[0] * time);
            for (int ofClass = 0; ofClass < places.classes(); ofClass++) {
                deadline.check();
                later.load(new double[] {pair[1] * time}, new int[][] {{places.representative(ofClass) * perPlace}});
                for (int first = 0; first < orbitals; first += LANES) {
                    for (int lane = 0; lane < LANES; lane++) lanes[0][lane] = Math.min(first + lane, orbitals - 1);
                    earlier.load(times, lanes);
                    earlier.contract(0, later, 0, contraction);
                    for (int lane = 0; lane < Math.min(LANES, orbitals - first); lane++)
                        squares[ofClass][(first + lane) / perPlace] += (Math.pow(contraction[ENTRY + lane], 2)
                                        + Math.pow(contraction[ENTRY + LANES + lane], 2))
                                / TIMES.length;
                }
            }
        }
    }
}
