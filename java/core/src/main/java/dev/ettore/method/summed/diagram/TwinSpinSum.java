package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.Component;
import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.keldysh.EntryKernel;
import dev.ettore.contour.keldysh.TwinSpinTree;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/** What {@link WickSum} is to a {@link BranchTree}, for a {@link TwinSpinTree} and a {@link LocalForm}. One thread. */
final class TwinSpinSum {
    private final WickDiagrams diagrams;
    private final int order;
    private final boolean liftsPivots;
    private final TwinSpinTree tree;
    private final EntryKernel kernel;
    private final Complex[] coefficients;
    private final FreeField.Legs[] vertices;
    private final int[][] orbitals = new int[1][];
    private final double[] contraction = new double[2 * ENTRY];

    TwinSpinSum(WickDiagrams diagrams, FreeField.Worker worker, LocalForm form, int order, boolean liftsPivots) {
        this(diagrams, worker, form, order, liftsPivots, false);
    }

    TwinSpinSum(
            WickDiagrams diagrams,
            FreeField.Worker worker,
            LocalForm form,
            int order,
            boolean liftsPivots,
            boolean takesSubsets) {
        this.diagrams = diagrams;
        this.order = order;
        this.liftsPivots = liftsPivots;
        kernel = EntryKernel.of(diagrams.backend);
        List<List<TwinSpinTree.Entry>> products = List.copyOf(form.products().keySet());
        tree = new TwinSpinTree(
                diagrams.backend, order, form.places().size(), diagrams.holes(), products, takesSubsets);
        // The other half of the branches gives the conjugate.
        Complex phase = Stream.generate(() -> Complex.I).limit(order).reduce(new Complex(2), Complex::multiply);
        coefficients = form.products().values().stream().map(phase::multiply).toArray(Complex[]::new);
        vertices = Stream.generate(() -> worker.legs(1, LANES)).limit(order).toArray(FreeField.Legs[]::new);
    }

    /** The operations of a sample, without the contractions with the last legs. */
    static double cost(WickDiagrams diagrams, LocalForm form, int order) {
        return order * (WickDiagrams.DRAW_COST + (order + 1) / 2.0 * diagrams.pairCost()) + treeCost(form, order);
    }

    static double treeCost(LocalForm form, int order) {
        int lastRows = form.places().size();
        double entries = Math.scalb((double) form.products().size(), order);
        for (int j = 0; j < order; j++) entries += Math.scalb(Math.pow(order - j + lastRows, 2) + 4, j);
        return WickDiagrams.DETERMINANT_ENTRY_COST * entries;
    }

    /** Loads the first vertices of a draw, and writes their contractions with each other. */
    void fillVertices(Draw draw) {
        for (int j = order - 1; j >= 0; j--) {
            orbitals[0] = draw.places[j];
            vertices[j].load(draw.times[j], orbitals);
            place(vertices[j], 0, 0, j, j);
            int at = j * (tree.size() + 1) * ENTRY;
            for (int lane = 0; lane < LANES && diagrams.shiftsVertices; lane++)
                tree.matrix()[at + lane] += draw.insertion(j, lane).shifts[0][0];
            if (liftsPivots) WickSum.lift(tree.matrix(), at, draw.times[j]);
            for (int later = j + 1; later < order; later++) connect(j, vertices[later], 0, later);
        }
    }

    /** Makes one of these legs a last row of the matrix, as far as the vertices go. */
    void connectLast(FreeField.Legs last, int leg, int row) {
        for (int j = 0; j < order; j++) connect(j, last, leg, order + row);
    }

    /** Writes the contraction of two of the last legs. */
    void placeLast(FreeField.Legs last, int leg, int otherLeg, int row, int otherRow) {
        place(last, leg, otherLeg, order + row, order + otherRow);
    }

    private void place(FreeField.Legs legs, int leg, int otherLeg, int i, int j) {
        legs.contract(leg, legs, otherLeg, contraction);
        store(1, ENTRY, tree.matrix(), i, j);
    }

    private void connect(int vertex, FreeField.Legs later, int leg, int row) {
        vertices[vertex].contract(0, later, leg, contraction);
        store(1, ENTRY, tree.matrix(), vertex, row);
        store(FreeField.weight(Component.LESSER, false), 0, tree.branchPart(), vertex, row);
    }

    private void store(double factor, int from, double[] matrix, int i, int j) {
        kernel.storeHermitian(
                factor, contraction, from, matrix, (i * tree.size() + j) * ENTRY, (j * tree.size() + i) * ENTRY);
    }

    /** Makes the last rows 2j and 2j + 1 legs whose one contraction, of size 1, is the anticommutator or the correlation with vertex j. */
    void connectUnits() {
        Arrays.fill(contraction, 0);
        Arrays.fill(contraction, 0, LANES, 1);
        for (int j = 0; j < order; j++) {
            store(FreeField.weight(Component.LESSER, false), 0, tree.branchPart(), j, order + 2 * j);
            store(1, 0, tree.matrix(), j, order + 2 * j + 1);
        }
    }

    /** Returns false if some lane lost its digits. */
    boolean eliminate() {
        return tree.sum();
    }

    /** Adds one product's complex sum to an entry, with its coefficient. */
    void addProduct(int product, double conjugation, double[] entry) {
        Complex factor = coefficients[product];
        tree.addTo(entry, 0, product, factor.getReal(), factor.getImaginary());
        tree.addTo(entry, LANES, product, conjugation * factor.getImaginary(), -conjugation * factor.getReal());
    }

    /** Adds the value that one entry of the form, times a factor, has with a subset of the vertices. */
    void addSubset(int subset, int product, double factor, double[] out) {
        int size = Integer.bitCount(subset);
        double scaled = (size == 0 ? 1 : 2) * ((size & 2) == 0 ? factor : -factor);
        tree.addTo(out, 0, subset, product, size % 2 == 0 ? scaled : 0, size % 2 == 0 ? 0 : scaled);
    }

    /** Returns false, with nothing written, if some lane lost its digits. */
    boolean evaluate(double[] out) {
        if (!tree.sum()) return false;
        Arrays.fill(out, 0);
        for (int p = 0; p < coefficients.length; p++)
            tree.addTo(out, 0, p, coefficients[p].getReal(), coefficients[p].getImaginary());
        return true;
    }
}
