package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.keldysh.SchurKernel.Level;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.dense.Pfaffian;
import java.util.Arrays;

/** A {@link BranchTree}'s sum for one lane, the slow and stable way: a pivoted Pfaffian for each branch and sector. */
final class PivotedBranches {
    private final Level[] sectors;
    private final double[][] branchParts;
    private final boolean pfaffian;
    private final int order;
    private final int vertexRows;
    private final boolean half;
    private final Pfaffian kernel = Backend.plain().pfaffian();
    private final double[] packed;
    private final double[] value = new double[2];

    PivotedBranches(
            Level[] sectors, double[][] branchParts, boolean pfaffian, int order, int vertexRows, boolean half) {
        this.sectors = sectors;
        this.branchParts = branchParts;
        this.pfaffian = pfaffian;
        this.order = order;
        this.vertexRows = vertexRows;
        this.half = half;
        int largest = Arrays.stream(sectors).mapToInt(level -> level.size).max().orElseThrow();
        packed = new double[Pfaffian.packedLength(pfaffian ? largest : 2 * largest, true)];
        // Sizes the kernel's buffers now, so that sampling allocates nothing.
        kernel.batch(pfaffian ? largest : 2 * largest, true, 1, packed, value);
    }

    /** Overwrites one lane of the entry {@code out}. Bit j of a branch is set where vertex j is on the forward branch. */
    void sum(int lane, double[] out) {
        out[lane] = 0;
        out[lane + LANES] = 0;
        for (int branches = 0; branches < 1 << order; branches += half ? 2 : 1) {
            double re = 1 - 2 * (Integer.bitCount(branches) & 1);
            double im = 0;
            for (int s = 0; s < sectors.length; s++) {
                kernel.batch(pack(s, branches, lane), true, 1, packed, value);
                double next = re * value[0] - im * value[1];
                im = re * value[1] + im * value[0];
                re = next;
            }
            out[lane] += re;
            out[lane + LANES] += im;
        }
    }

    /** A determinant is the Pfaffian whose even indices are its rows and whose odd ones are its columns. */
    private int pack(int sector, int branches, int lane) {
        int n = sectors[sector].size;
        int size = pfaffian ? n : 2 * n;
        int next = 0;
        for (int x = 0; x < size; x++) {
            for (int y = x + 1; y < size; y++) {
                boolean transposed = !pfaffian && x % 2 == 1;
                int i = pfaffian ? x : (transposed ? y : x) / 2;
                int j = pfaffian ? y : (transposed ? x : y) / 2;
                double factor = !pfaffian && (y - x) % 2 == 0 ? 0 : transposed ? -1 : 1;
                int b = (1 - 2 * ((branches >> Math.min(Math.min(i, j) / vertexRows, order)) & 1)) * (i < j ? 1 : -1);
                int at = (i * n + j) * ENTRY + lane;
                packed[next++] = factor * (sectors[sector].matrix[at] + b * branchParts[sector][at]);
                packed[next++] = factor * (sectors[sector].matrix[at + LANES] + b * branchParts[sector][at + LANES]);
            }
        }
        return size;
    }
}
