package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.ClosingKernel.BLOCK;
import static dev.ettore.numeric.kernel.ClosingKernel.MEMBERS;
import static dev.ettore.numeric.kernel.ClosingKernel.POWER;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.lattice.motion.Patches;
import dev.ettore.numeric.kernel.ClosingKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.List;

/**
 * The anticommutator and the correlation of each site with many waves at one time, as polynomials in the site's time,
 * laid out for a {@link ClosingKernel}. Each is its mean over an orbit of sites, which one row then serves.
 */
public final class WaveCurves {
    private static final double[][] CARDINALS = Patches.NODES.cardinals();

    private final float[] table;
    private final int[] rows;
    private final int patches;
    private final int stride;
    private final Patches grid;

    public WaveCurves(FreeField field, Orbitals orbitals, int[] waves, double time, List<List<Integer>> orbits) {
        grid = Patches.of(orbitals.dynamics(), time, Deadline.none());
        patches = grid.count();
        stride = Math.ceilDiv(waves.length, MEMBERS) * BLOCK;
        table = new float[orbits.size() * patches * stride];
        rows = new int[orbitals.size()];
        FreeField.Worker worker = field.worker();
        FreeField.Legs site = worker.legs(1, LANES);
        FreeField.Legs last = worker.lastLegs(waves.length, 1);
        int[][] waveOrbitals =
                Arrays.stream(waves).mapToObj(wave -> new int[] {wave}).toArray(int[][]::new);
        last.load(new double[] {time}, waveOrbitals);
        double[] times = new double[LANES];
        int[][] orbital = new int[1][LANES];
        double[] contraction = new double[4 * LANES];
        double[][] values = new double[waves.length][contraction.length];
        for (int row = 0; row < orbits.size(); row++) {
            List<Integer> orbit = orbits.get(row);
            // The lanes hold the nodes of as many patches as they can.
            for (int first = 0; first < patches; first += LANES / TERMS) {
                for (int lane = 0; lane < LANES; lane++)
                    times[lane] = grid.timeOfNode(Math.min(first + lane / TERMS, patches - 1), lane % TERMS);
                for (double[] sums : values) Arrays.fill(sums, 0);
                for (int x : orbit) {
                    rows[x] = row;
                    Arrays.fill(orbital[0], x);
                    site.load(times, orbital);
                    for (int w = 0; w < waves.length; w++) {
                        site.contract(0, last, w, contraction);
                        for (int e = 0; e < contraction.length; e++) values[w][e] += contraction[e] / orbit.size();
                    }
                }
                for (int patch = first; patch < Math.min(patches, first + LANES / TERMS); patch++)
                    store(values, (patch - first) * TERMS, (row * patches + patch) * stride);
            }
        }
    }

    private void store(double[][] values, int firstLane, int at) {
        for (int w = 0; w < values.length; w++) {
            for (int part = 0; part < 4; part++) {
                for (int power = 0; power < TERMS; power++) {
                    double sum = 0;
                    for (int node = 0; node < TERMS; node++)
                        sum += CARDINALS[node][power] * values[w][part * LANES + firstLane + node];
                    table[at + w / MEMBERS * BLOCK + power * POWER + part * MEMBERS + w % MEMBERS] =
                            PatchTable.flushed(sum);
                }
            }
        }
    }

    public static double bytes(Orbitals orbitals, int waves, double time, int orbits) {
        int patches = Patches.of(orbitals.dynamics(), time, Deadline.none()).count();
        return (double) Float.BYTES * orbits * patches * Math.ceilDiv(waves, MEMBERS) * BLOCK;
    }

    /** Adds the weighted contractions of a site at a time; see {@link ClosingKernel#add}. */
    public void add(
            int site, double time, ClosingKernel kernel, int[] blocks, int count, float[] weights, float[] sums) {
        double position = grid.position(time);
        int first = (rows[site] * patches + (int) position) * stride;
        kernel.add(table, first, blocks, count, Patches.within(position), weights, sums);
    }
}
