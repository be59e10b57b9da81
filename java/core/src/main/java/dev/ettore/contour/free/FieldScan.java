package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;

/** Squares the contractions of one later leg with every orbital, which shows where vertices matter. One thread. */
public final class FieldScan {
    /** Pairs of times, as shares of the furthest. They are chosen, to fill in the zeros of an oscillating line. */
    private static final double[][] TIMES = {{0.1, 0.3}, {0.2, 0.9}, {0.4, 0.7}, {0.6, 0.65}};

    private final FreeField.Legs earlier;
    private final FreeField.Legs later;
    private final int entry;
    private final int perSum;
    private final int[][] lanes = new int[1][LANES];
    private final double[] times = new double[LANES];
    private final double[] contraction = new double[2 * ENTRY];

    /** For the entry that starts here in {@link FreeField.Legs#contract}, with so many orbitals added to each sum. */
    FieldScan(FreeField.Worker worker, int entry, int perSum) {
        earlier = worker.legs(1, LANES);
        later = worker.legs(1, 1);
        this.entry = entry;
        this.perSum = perSum;
    }

    /**
     * Adds the mean squared correlation between places, laid out as one bin of the field's {@link Spread}. The state's own lines may reach
     * far beyond where a particle gets.
     */
    public static void addCorrelations(
            FreeField field, int perPlace, double time, double[][] squares, Translations places, Deadline deadline) {
        FieldScan scan = new FieldScan(field.worker(), ENTRY, perPlace);
        for (double[] pair : TIMES) {
            for (int ofClass = 0; ofClass < places.classes(); ofClass++) {
                deadline.check();
                int y = places.representative(ofClass) * perPlace;
                scan.add(pair[0] * time, y, pair[1] * time, 1.0 / TIMES.length, squares[ofClass]);
            }
        }
    }

    void add(double time, int y, double laterTime, double weight, double[] sums) {
        int orbitals = sums.length * perSum;
        Arrays.fill(times, time);
        later.load(new double[] {laterTime}, new int[][] {{y}});
        for (int first = 0; first < orbitals; first += LANES) {
            for (int lane = 0; lane < LANES; lane++) lanes[0][lane] = Math.min(first + lane, orbitals - 1);
            earlier.load(times, lanes);
            earlier.contract(0, later, 0, contraction);
            for (int lane = 0; lane < Math.min(LANES, orbitals - first); lane++) {
                double re = contraction[entry + lane];
                double im = contraction[entry + LANES + lane];
                sums[(first + lane) / perSum] += weight * (re * re + im * im);
            }
        }
    }
}
