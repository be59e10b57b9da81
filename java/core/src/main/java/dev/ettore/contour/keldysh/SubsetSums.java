package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;

import java.util.stream.IntStream;

/** The sums of a {@link BranchTree} over each subset of its vertices, which cost O(3^k) together. One thread. */
public final class SubsetSums {
    private final BranchTree whole;
    private final int order;
    private final int vertexRows;
    private final int sectors;

    /** By the size of the subset, from 1. */
    private final BranchTree[] trees;

    /** The rows of the whole matrix that a subset keeps. */
    private final int[] kept;

    SubsetSums(BranchTree[] trees, int vertexRows, int sectors) {
        this.trees = trees;
        this.vertexRows = vertexRows;
        this.sectors = sectors;
        order = trees.length;
        whole = trees[order - 1];
        kept = new int[IntStream.range(0, sectors).map(whole::size).max().orElseThrow()];
    }

    /** For a subset that is not empty, with a bit for each vertex. The entry is valid until the next call. */
    public double[] sum(int subset) {
        BranchTree tree = trees[Integer.bitCount(subset) - 1];
        for (int s = 0; s < sectors && tree != whole; s++) {
            int full = whole.size(s);
            int size = 0;
            for (int row = 0; row < full; row++)
                if (row >= order * vertexRows || ((subset >> (row / vertexRows)) & 1) == 1) kept[size++] = row;
            copy(whole.matrix(s), full, tree.matrix(s), size);
            copy(whole.branchPart(s), full, tree.branchPart(s), size);
        }
        return tree.sum();
    }

    private void copy(double[] from, int full, double[] to, int size) {
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++)
                System.arraycopy(from, (kept[i] * full + kept[j]) * ENTRY, to, (i * size + j) * ENTRY, ENTRY);
    }
}
