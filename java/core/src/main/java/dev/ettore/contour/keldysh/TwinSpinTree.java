package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.Branch;
import dev.ettore.numeric.Backend;
import java.util.Arrays;
import java.util.List;

/**
 * The {@link BranchTree} of two spins from the elimination of one. The other's matrix is the same, or minus its
 * adjoint where its state is the first one's holes. Each vertex has one row. What the vertices leave of the last rows
 * is their one-body matrix G, and the tree sums products of one or two of its entries. One thread.
 */
public final class TwinSpinTree {
    /** An entry of G, or with {@code isOtherSpin} of the other spin's. */
    public record Entry(int row, int column, boolean isOtherSpin) {}

    private final SchurKernel kernel;
    private final EntryKernel entries;
    private final int order;
    private final double holes;
    private final SchurKernel.Level[] levels;
    private final double[] branchPart;

    /** By product and factor: where it lies in G, and its conjugation. */
    private final int[][] offsets;

    private final double[][] conjugations;
    private final double[] signs;
    /** By subset of the vertices, or for all of them alone; then by product. */
    private final double[] sums;

    private final boolean takesSubsets;
    private final int all;
    private final double[] one = new double[ENTRY];
    private final double[] weight = new double[ENTRY];
    private final double[] partial = new double[ENTRY];
    private final double[] growth = new double[LANES];

    /** {@code holes} is −1 where the other spin's state is the first one's holes, and 1 where it is the same. With {@code takesSubsets}, single entries are also summed over each subset of the vertices, at a cost of O(3^k). */
    public TwinSpinTree(
            Backend backend, int order, int lastRows, double holes, List<List<Entry>> products, boolean takesSubsets) {
        this.takesSubsets = takesSubsets;
        all = (1 << order) - 1;
        kernel = SchurKernel.of(backend);
        entries = EntryKernel.of(backend);
        this.order = order;
        this.holes = holes;
        levels = new SchurKernel.Level[order + 1];
        Arrays.setAll(levels, step -> new SchurKernel.Level(order + lastRows - step));
        branchPart = new double[levels[0].matrix.length];
        offsets = new int[products.size()][];
        conjugations = new double[products.size()][];
        signs = new double[products.size()];
        for (int p = 0; p < signs.length; p++) {
            offsets[p] = new int[products.get(p).size()];
            conjugations[p] = new double[offsets[p].length];
            signs[p] = 1;
            for (int f = 0; f < offsets[p].length; f++) {
                Entry entry = products.get(p).get(f);
                boolean isAdjoint = entry.isOtherSpin && holes < 0;
                int at = isAdjoint ? entry.column * lastRows + entry.row : entry.row * lastRows + entry.column;
                offsets[p][f] = at * ENTRY;
                conjugations[p][f] = isAdjoint ? -1 : 1;
                signs[p] *= conjugations[p][f];
            }
        }
        sums = new double[(takesSubsets ? all + 1 : 1) * products.size() * ENTRY];
        Arrays.fill(one, 0, LANES, 1);
    }

    public int size() {
        return levels[0].size;
    }

    /** See {@link BranchTree#matrix}. */
    public double[] matrix() {
        return levels[0].matrix;
    }

    public double[] branchPart() {
        return branchPart;
    }

    /** Sums with the earliest vertex on the backward branch. Returns false if some lane lost its digits. */
    public boolean sum() {
        Arrays.fill(sums, 0);
        Arrays.fill(growth, 0);
        descend(0, 0, 1, one, false);
        for (double grown : growth) if (!(grown < BranchTree.MAX_GROWTH)) return false;
        return true;
    }

    /** Adds the real part of {@code (re + i·im)} times one product's sum to each lane. */
    public void addTo(double[] out, int to, int product, double re, double im) {
        addTo(out, to, all, product, re, im);
    }

    /** The same for a subset, which has a bit for each vertex. */
    public void addTo(double[] out, int to, int subset, int product, double re, double im) {
        int at = start(subset) + product * ENTRY;
        double sign = signs[product] * (Integer.bitCount(subset) % 2 == 0 ? 1 : holes);
        for (int lane = 0; lane < LANES; lane++)
            out[to + lane] += sign * (re * sums[at + lane] - im * sums[at + LANES + lane]);
    }

    private int start(int subset) {
        return takesSubsets ? subset * offsets.length * ENTRY : 0;
    }

    private void descend(int vertex, int subset, double sign, double[] before, boolean afterSmallPivot) {
        if (vertex == order) {
            accumulate(subset, sign, before);
            return;
        }
        SchurKernel.Level next = levels[vertex + 1];
        for (Branch branch : BranchTree.branches(subset == 0)) {
            double b = branch.sign;
            boolean watched =
                    kernel.dividedStep(levels[vertex], next, before, branchPart, size(), b) || afterSmallPivot;
            if (watched) kernel.trackGrowth(next.matrix, growth);
            descend(vertex + 1, subset | (1 << vertex), sign * b, next.weight, watched);
        }
        if (!takesSubsets) return;
        int row = next.size * ENTRY;
        for (int i = 0; i < next.size; i++)
            System.arraycopy(levels[vertex].matrix, (i + 1) * (row + ENTRY) + ENTRY, next.matrix, i * row, row);
        descend(vertex + 1, subset, sign, before, afterSmallPivot);
    }

    private void accumulate(int subset, double sign, double[] determinant) {
        double[] last = levels[order].matrix;
        entries.multiply(sign, determinant, determinant, 0, holes, weight);
        for (int p = 0, at = start(subset); p < offsets.length; p++, at += ENTRY) {
            if (offsets[p].length == 1) {
                entries.addProduct(weight, last, offsets[p][0], conjugations[p][0], sums, at);
            } else if (subset == all) {
                entries.multiply(1, weight, last, offsets[p][0], conjugations[p][0], partial);
                entries.addProduct(partial, last, offsets[p][1], conjugations[p][1], sums, at);
            }
        }
    }
}
