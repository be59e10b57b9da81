package dev.ettore.keldysh;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.numeric.Backend;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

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
    private final double[] sums;
    private final double[] one = new double[ENTRY];
    private final double[] weight = new double[ENTRY];
    private final double[] partial = new double[ENTRY];
    private final double[] growth = new double[LANES];

    /** {@code holes} is −1 where the other spin's state is the first one's holes, and 1 where it is the same. */
    public TwinSpinTree(Backend backend, int order, int lastRows, double holes, List<List<Entry>> products) {
        kernel = SchurKernel.of(backend);
        entries = EntryKernel.of(backend);
        this.order = order;
        this.holes = holes;
        levels = IntStream.rangeClosed(0, order)
                .mapToObj(step -> new SchurKernel.Level(order + lastRows - step))
                .toArray(SchurKernel.Level[]::new);
        branchPart = new double[levels[0].matrix.length];
        Predicate<Entry> isAdjoint = entry -> entry.isOtherSpin && holes < 0;
        offsets = products.stream()
                .map(product -> product.stream()
                        .mapToInt(entry -> ENTRY
                                * (isAdjoint.test(entry)
                                        ? entry.column * lastRows + entry.row
                                        : entry.row * lastRows + entry.column))
                        .toArray())
                .toArray(int[][]::new);
        conjugations = products.stream()
                .map(product -> product.stream()
                        .mapToDouble(entry -> isAdjoint.test(entry) ? -1 : 1)
                        .toArray())
                .toArray(double[][]::new);
        signs = Arrays.stream(conjugations)
                .mapToDouble(each -> Arrays.stream(each).reduce(Math.pow(holes, order), (a, b) -> a * b))
                .toArray();
        sums = new double[products.size() * ENTRY];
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

    /** Sums over the branches that have the earliest vertex on the left. Returns false if some lane lost its digits. */
    public boolean sum() {
        Arrays.fill(sums, 0);
        Arrays.fill(growth, 0);
        descend(0, 1, one, false);
        for (double grown : growth) if (!(grown < BranchTree.MAX_GROWTH)) return false;
        return true;
    }

    /** Adds the real part of {@code (re + i·im)} times one product's sum to each lane. */
    public void addTo(double[] out, int to, int product, double re, double im) {
        for (int lane = 0; lane < LANES; lane++)
            out[to + lane] +=
                    signs[product] * (re * sums[product * ENTRY + lane] - im * sums[product * ENTRY + LANES + lane]);
    }

    private void descend(int vertex, double sign, double[] before, boolean afterSmallPivot) {
        SchurKernel.Level next = levels[vertex + 1];
        for (int b = 1; b >= (vertex == 0 ? 1 : -1); b -= 2) {
            boolean watched =
                    kernel.dividedStep(levels[vertex], next, before, branchPart, size(), b) || afterSmallPivot;
            if (watched) kernel.trackGrowth(next.matrix, growth);
            if (vertex + 1 < order) descend(vertex + 1, sign * b, next.weight, watched);
            else accumulate(sign * b, next);
        }
    }

    private void accumulate(double sign, SchurKernel.Level leaf) {
        entries.multiply(sign, leaf.weight, leaf.weight, 0, holes, weight);
        for (int p = 0; p < offsets.length; p++) {
            int last = offsets[p].length - 1;
            if (last > 0) entries.multiply(1, weight, leaf.matrix, offsets[p][0], conjugations[p][0], partial);
            entries.addProduct(
                    last > 0 ? partial : weight, leaf.matrix, offsets[p][last], conjugations[p][last], sums, p * ENTRY);
        }
    }
}
