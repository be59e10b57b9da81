package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.Branch;
import dev.ettore.contour.keldysh.RealTreeKernel.Level;
import dev.ettore.numeric.kernel.Lanes;
import java.util.Arrays;

/**
 * A {@link BranchTree} for one real spin, where the other spin has the same vertices' determinant:
 * {@code Σ_b (Π_j b_j) det M(b) det M'(b)}, where M' is M without the observable's one row and column.
 */
public final class RealTree {
    /** About the square of {@link BranchTree}'s limit on the entries. */
    private static final double MAX_GROWTH = 1e19;

    /** Both are the caller's to fill, as in {@link BranchTree}, in the layout of {@link RealTreeKernel}. */
    public final double[] matrix;

    public final double[] branchPart;

    private final RealTreeKernel kernel;
    private final int size;
    private final boolean half;
    private final Level[] levels;
    private final double[] one = new double[LANES];
    private final double[] growth = new double[LANES];

    /** M and M' of one lane, in the layout that {@link PivotedBranches} reads. */
    private final SchurKernel.Level[] sectors;

    private final double[][] sectorParts;
    private final PivotedBranches pivoted;
    private final double[] pivotedSum = new double[Lanes.ENTRY];

    /** A tree of order 2 or more. It is {@code symmetric} if both matrices are, and its order even. */
    public RealTree(RealTreeKernel kernel, int order, boolean symmetric) {
        this.kernel = kernel;
        size = order + 1;
        half = symmetric;
        matrix = new double[size * size * LANES];
        branchPart = new double[matrix.length];
        levels = new Level[order - 2];
        Arrays.setAll(levels, j -> new Level(order - j));
        Arrays.fill(one, 1);
        sectors = new SchurKernel.Level[] {new SchurKernel.Level(size), new SchurKernel.Level(order)};
        sectorParts = new double[][] {sectors[0].matrix.clone(), sectors[1].matrix.clone()};
        pivoted = new PivotedBranches(sectors, sectorParts, false, order, 1, half);
    }

    /** Writes the sum of each lane. One whose entries grew too large is done again with pivoting. */
    public void sum(double[] out) {
        Arrays.fill(out, 0);
        Arrays.fill(growth, 0);
        if (levels.length == 0) kernel.close(matrix, one, branchPart, size, 1, out);
        else descend(0, matrix, one, 1, out);
        for (int lane = 0; lane < LANES; lane++) if (!(growth[lane] < MAX_GROWTH)) out[lane] = pivoted(lane);
    }

    private double pivoted(int lane) {
        for (int s = 0; s < sectors.length; s++) {
            int n = sectors[s].size;
            for (int e = 0; e < n * n; e++) {
                int at = (e / n * size + e % n) * LANES + lane;
                sectors[s].matrix[e * Lanes.ENTRY] = matrix[at];
                sectorParts[s][e * Lanes.ENTRY] = branchPart[at];
            }
        }
        pivoted.sum(0, pivotedSum);
        return (half ? 2 : 1) * pivotedSum[0];
    }

    private void descend(int vertex, double[] from, double[] weight, double sign, double[] out) {
        Level level = levels[vertex];
        boolean once = half && vertex == 0;
        for (Branch branch : BranchTree.branches(once)) {
            double b = branch.sign;
            if (vertex + 1 == levels.length) {
                kernel.stepAndClose(from, weight, branchPart, size, b, level, growth, b * sign, out);
            } else {
                kernel.step(from, weight, branchPart, size, b, level, growth);
                descend(vertex + 1, level.matrix, level.weight, once ? 2 * sign : b * sign, out);
            }
        }
    }
}
