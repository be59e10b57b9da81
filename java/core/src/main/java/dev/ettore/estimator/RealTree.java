package dev.ettore.estimator;

import static dev.ettore.numeric.SchurKernel.LANES;

import dev.ettore.numeric.RealTreeKernel;
import dev.ettore.numeric.RealTreeKernel.Fork;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A {@link BranchTree} for one real sector whose twin has the same vertices' determinant:
 * {@code Σ_b (Π_j b_j) det M(b) det M'(b)}, where M' is M without the observable's one row and column.
 */
public final class RealTree {
    /** The square of {@link BranchTree}'s limit on the entries. */
    private static final double MAX_GROWTH = 1e19;

    /** Both are the caller's to fill, as in {@link BranchTree}, in the layout of {@link RealTreeKernel}. */
    public final double[] matrix;

    public final double[] branchPart;

    private final RealTreeKernel kernel;
    private final int size;
    private final boolean half;
    private final Fork[] forks;
    private final double[] one = new double[LANES];
    private final double[] growth = new double[LANES];

    /** A tree of order 2 or more. It is {@code symmetric} if both matrices are, and its order even. */
    public RealTree(RealTreeKernel kernel, int order, boolean symmetric) {
        this.kernel = kernel;
        size = order + 1;
        half = symmetric;
        matrix = new double[size * size * LANES];
        branchPart = new double[matrix.length];
        forks = IntStream.range(0, order - 2).mapToObj(j -> new Fork(order - j)).toArray(Fork[]::new);
        Arrays.fill(one, 1);
    }

    /** Writes the sum of each lane, and returns whether rounding left them all sound. */
    public boolean sum(double[] out) {
        Arrays.fill(out, 0);
        Arrays.fill(growth, 0);
        descend(0, matrix, one, 1, out);
        double total = 0;
        for (double squares : growth) total += squares;
        return total < MAX_GROWTH;
    }

    private void descend(int vertex, double[] from, double[] weight, double sign, double[] out) {
        if (vertex == forks.length) {
            kernel.close(from, weight, branchPart, size, sign, out);
            return;
        }
        Fork fork = forks[vertex];
        kernel.fork(from, weight, branchPart, size, fork, growth);
        boolean once = half && vertex == 0;
        descend(vertex + 1, fork.plus, fork.weight, once ? 2 * sign : sign, out);
        if (!once) descend(vertex + 1, fork.minus, fork.weight, -sign, out);
    }
}
