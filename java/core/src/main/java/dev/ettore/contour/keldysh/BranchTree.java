package dev.ettore.contour.keldysh;

import dev.ettore.contour.Branch;
import dev.ettore.contour.keldysh.SchurKernel.Level;
import dev.ettore.numeric.kernel.Lanes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * {@code Σ_b (Π_j b_j) Π_sectors det M(b)}, or the same with a Pfaffian, for every lane at once. The sum is over
 * the {@link Branch} of each vertex, whose sign is b.
 *
 * <p>An entry of M is {@code −iG^<} or {@code −iG^>} by the branch of the earlier of its two blocks alone: with i the earlier,
 * {@code M_ij = C_ij + b_i P_ij} and {@code M_ji = C_ji − b_i P_ji}. So the earliest vertex is eliminated
 * for each of its two branches, and then the next: all 2^k terms cost O(2^k) together. The order of
 * the pivots is fixed, so a lane whose entries grow too large is done again by {@link PivotedBranches}.
 *
 * <p>The sum over branches is that of Profumo, Groth, Messio, Parcollet and Waintal, <i>Quantum Monte Carlo for correlated
 * out-of-equilibrium nanoelectronic devices</i> (2015).
 */
public final class BranchTree {
    /** Chosen; {@code BranchTreeTest} checks it. Rounding is about 1e-16 of the entries' sum. One guarded pivot stays below this; a chain of them does not. */
    static final double MAX_GROWTH = 3e9;

    private static final Branch[] BOTH = {Branch.BACKWARD, Branch.FORWARD};
    private static final Branch[] HALF = {Branch.BACKWARD};

    private final SchurKernel kernel;
    private final PivotedBranches pivoted;
    private final double[] growth = new double[Lanes.LANES];
    private final boolean pfaffian;
    private final int order;
    private final int stepsPerVertex;
    private final boolean half;
    /** By sector and step. */
    private final Level[][] levels;

    private final double[][] branchParts;
    private final double[] one = new double[Lanes.ENTRY];
    private final double[] sum = new double[Lanes.ENTRY];

    /**
     * A tree for {@code order} vertices and then an observable.
     *
     * @param observableRows the observable's rows in each sector
     * @param half keeps the earliest vertex on the backward branch, for a caller that has the other half by symmetry
     */
    public BranchTree(
            SchurKernel kernel, boolean pfaffian, int order, int vertexRows, int[] observableRows, boolean half) {
        this.kernel = kernel;
        this.pfaffian = pfaffian;
        this.order = order;
        this.half = half;
        int rowsPerStep = pfaffian ? 2 : 1;
        stepsPerVertex = vertexRows / rowsPerStep;
        levels = new Level[observableRows.length][];
        branchParts = new double[observableRows.length][];
        for (int s = 0; s < observableRows.length; s++) {
            int size = order * vertexRows + observableRows[s];
            levels[s] = IntStream.rangeClosed(0, size / rowsPerStep)
                    .mapToObj(step -> new Level(size - step * rowsPerStep))
                    .toArray(Level[]::new);
            branchParts[s] = new double[size * size * Lanes.ENTRY];
        }
        Arrays.fill(one, 0, Lanes.LANES, 1);
        Level[] sectors = Arrays.stream(levels).map(steps -> steps[0]).toArray(Level[]::new);
        pivoted = new PivotedBranches(sectors, branchParts, pfaffian, order, vertexRows, half);
    }

    static Branch[] branches(boolean half) {
        return half ? HALF : BOTH;
    }

    /** They read this tree's matrices. */
    public SubsetSums subsets() {
        int vertexRows = stepsPerVertex * (pfaffian ? 2 : 1);
        int[] observableRows = new int[levels.length];
        Arrays.setAll(observableRows, s -> size(s) - order * vertexRows);
        BranchTree[] trees = new BranchTree[order];
        for (int size = 1; size < order; size++)
            trees[size - 1] = new BranchTree(kernel, pfaffian, size, vertexRows, observableRows, half);
        trees[order - 1] = this;
        return new SubsetSums(trees, vertexRows, levels.length);
    }

    public int size(int sector) {
        return levels[sector][0].size;
    }

    /** C, the part of M that no branch changes. It is the caller's to fill, and {@link #sum} leaves it as it is. */
    public double[] matrix(int sector) {
        return levels[sector][0].matrix;
    }

    /** P, which is {@code −i (G^< − G^>) / 2}. It must be zero within a block. */
    public double[] branchPart(int sector) {
        return branchParts[sector];
    }

    /** The sum, as one entry of the kernel's layout, valid until the next call. */
    public double[] sum() {
        Arrays.fill(sum, 0);
        Arrays.fill(growth, 0);
        descend(0, 1, one, false);
        for (int lane = 0; lane < Lanes.LANES; lane++) {
            if (!(growth[lane] < MAX_GROWTH)) pivoted.sum(lane, sum);
        }
        return sum;
    }

    private void descend(int vertex, double sign, double[] weight, boolean afterSmallPivot) {
        boolean last = vertex + 1 == order;
        for (Branch branch : branches(half && vertex == 0)) {
            double b = branch.sign;
            double[] product = weight;
            boolean watched = afterSmallPivot;
            for (int s = 0; s < levels.length; s++) {
                Level[] steps = levels[s];
                double[] p = branchParts[s];
                int full = steps[0].size;
                int end = last ? steps.length - 1 : (vertex + 1) * stepsPerVertex;
                for (int step = vertex * stepsPerVertex; step < end; step++) {
                    if (pfaffian
                            && !watched
                            && step + 1 < end
                            && kernel.tryPfaffianSteps(
                                    steps[step], steps[step + 1], steps[step + 2], product, p, full, b)) {
                        step++;
                        product = steps[step + 1].weight;
                        continue;
                    }
                    watched |= pfaffian
                            ? kernel.pfaffianStep(steps[step], steps[step + 1], product, p, full, b)
                            : kernel.determinantStep(steps[step], steps[step + 1], product, p, full, b);
                    if (watched) kernel.trackGrowth(steps[step + 1].matrix, growth);
                    product = steps[step + 1].weight;
                }
            }
            if (last) kernel.accumulate(sign * b, product, sum);
            else descend(vertex + 1, sign * b, product, watched);
        }
    }
}
