package dev.ettore.estimator;

import java.util.Arrays;
import dev.ettore.numeric.Backend;
import java.util.stream.IntStream;
import dev.ettore.free.Propagator;
import dev.ettore.numeric.RowKernel;
import static dev.ettore.numeric.SchurKernel.ENTRY;
import static dev.ettore.numeric.SchurKernel.LANES;

/**
 * {@code i^k Tr ρ₀ [V_1, [⋯ [V_k, A]]]} for given vertices, in each lane. It fills the Wick matrices from freely
 * evolved rows, and leaves the sum over branches to a {@link BranchTree}. Position 0 is the earliest vertex, and
 * position {@code order} is the observable. One thread.
 */
final class WickSum {
    /** An operand at one time. */
    final class Block {
        /** By sector and leg. */
        private final double[][][] rows;

        private final double[][][] columns;
        private Operand operand;

        private Block(Operand shape, boolean vertex) {
            operand = shape;
            rows = allocate(shape);
            columns = vertex || hermitian ? rows : allocate(shape);
            if (vertex && diagrams.mirrored) rows[1] = rows[0];
        }

        private double[][][] allocate(Operand shape) {
            return IntStream.range(0, cursors.length).mapToObj(s -> new double[shape.rows[s].length][2 * diagrams.sectors[s].field().weights.length]).toArray(double[][][]::new);
        }

        void load(Operand next, double time) {
            operand = next;
            for (int s = 0; s < cursors.length && (s == 0 || rows[s] != rows[0]); s++) {
                cursors[s].seek(time);
                fill(cursors[s], next.rows[s], rows[s]);
                if (columns != rows) fill(cursors[s], next.columns[s], columns[s]);
            }
        }

        private static void fill(Propagator.Cursor cursor, int[] legs, double[][] out) {
            for (int i = 0; i < legs.length; i++) {
                if (legs[i] == Operand.BLANK) Arrays.fill(out[i], 0);
                else cursor.row(legs[i], out[i]);
            }
        }
    }

    private final Diagrams diagrams;
    private final RowKernel kernel;
    private final int observable;
    private final int order;
    private final int vertexRows;
    private final boolean hermitian;
    private final BranchTree tree;
    private final Propagator.Cursor[] cursors;
    private final double[] contraction = new double[RowKernel.CONTRACTION];
    private double[] sum = new double[ENTRY];

    WickSum(Diagrams diagrams, int observable, int order, Backend backend) {
        this.diagrams = diagrams;
        this.observable = observable;
        this.order = order;
        kernel = backend.rows();
        vertexRows = diagrams.vertexRows();
        hermitian = diagrams.isHermitian(observable);
        int[] probeRows = Arrays.stream(diagrams.probes[observable][0].rows).mapToInt(legs -> legs.length).toArray();
        tree = new BranchTree(backend.schur(), diagrams.pfaffian, order, vertexRows, probeRows, hermitian);
        cursors = Arrays.stream(diagrams.sectors).map(sector -> sector.field().propagator.cursor()).toArray(Propagator.Cursor[]::new);
    }

    Block vertexBlock() {
        return new Block(diagrams.vertices[0], true);
    }

    Block probeBlock() {
        return new Block(diagrams.probes[observable][0], false);
    }

    /** Writes a block's contractions with itself. */
    void place(int lane, int position, Block block) {
        int first = position * vertexRows;
        for (int s = 0; s < cursors.length; s++) {
            int count = block.rows[s].length;
            double[] matrix = tree.matrix(s);
            double[] shift = block.operand.shifts[s];
            double sign = diagrams.sectors[s].sign();
            for (int i = 0; i < count; i++) {
                for (int j = diagrams.pfaffian ? i + 1 : 0; j < count; j++) {
                    if (s == 0 || block.rows[s] != block.rows[0]) contract(s, block.rows[s][i], block.columns[s][j]);
                    int at = ((first + i) * tree.size(s) + first + j) * ENTRY + lane;
                    matrix[at] = sign * contraction[2] + shift[2 * (i * count + j)];
                    matrix[at + LANES] = sign * contraction[3] + shift[2 * (i * count + j) + 1];
                }
            }
        }
    }

    /** Writes the contractions of a vertex with a later block. */
    void connect(int lane, int position, Block vertex, int laterPosition, Block later) {
        for (int s = 0; s < cursors.length; s++) {
            // Mirrored vertices have one row each, whose contraction is still at hand from the first sector.
            boolean known = s == 1 && later.rows[1] == later.rows[0];
            for (int i = 0; i < vertexRows; i++) {
                int row = position * vertexRows + i;
                for (int j = 0; j < later.rows[s].length; j++) {
                    int column = laterPosition * vertexRows + j;
                    if (!known) contract(s, vertex.rows[s][i], later.columns[s][j]);
                    store(s, lane, row, column, 1);
                    if (diagrams.pfaffian) continue;
                    if (later.columns != later.rows) contract(s, vertex.rows[s][i], later.rows[s][j]);
                    store(s, lane, column, row, -1);
                }
            }
        }
    }

    private void contract(int sector, double[] left, double[] right) {
        double[] weights = diagrams.sectors[sector].field().weights;
        kernel.contract(left, right, weights, weights.length, contraction);
    }

    private void store(int sector, int lane, int row, int column, double conjugation) {
        int at = (row * tree.size(sector) + column) * ENTRY + lane;
        double sign = diagrams.sectors[sector].sign();
        // {γ, γ'} is twice Σ z̄ z', and {c†, c'} is once; each branch takes half of it.
        double half = diagrams.pfaffian ? 1 : 0.5;
        double[] matrix = tree.matrix(sector);
        double[] branchPart = tree.branchPart(sector);
        matrix[at] = sign * contraction[2];
        matrix[at + LANES] = conjugation * sign * contraction[3];
        branchPart[at] = half * contraction[0];
        branchPart[at + LANES] = conjugation * half * contraction[1];
    }

    /** The sum of the anticommutators, in lane 0, that join the latest vertex to the observable. The result is linear in them. */
    double latestLink() {
        double total = 0;
        for (int s = 0; s < cursors.length; s++) {
            int size = tree.size(s);
            double[] p = tree.branchPart(s);
            for (int i = (order - 1) * vertexRows; i < order * vertexRows; i++) {
                for (int j = order * vertexRows; j < size; j++) {
                    int above = (i * size + j) * ENTRY;
                    int below = (j * size + i) * ENTRY;
                    total += Math.abs(p[above]) + Math.abs(p[above + LANES]) + Math.abs(p[below]) + Math.abs(p[below + LANES]);
                }
            }
        }
        return total;
    }

    /** Copies to every lane what lane 0 holds among the blocks from this position on. */
    void spreadFrom(int position) {
        for (int s = 0; s < cursors.length; s++) {
            int size = tree.size(s);
            for (int i = position * vertexRows; i < size; i++) {
                for (int at = (i * size + position * vertexRows) * ENTRY; at < (i + 1) * size * ENTRY; at += LANES) {
                    Arrays.fill(tree.matrix(s), at, at + LANES, tree.matrix(s)[at]);
                    Arrays.fill(tree.branchPart(s), at, at + LANES, tree.branchPart(s)[at]);
                }
            }
        }
    }

    void evaluate() {
        sum = tree.sum();
    }

    /** The real part of one lane's result, times its observable term's coefficient but not its vertices'. */
    double value(int lane, Operand probe) {
        double re = probe.re * sum[lane] - probe.im * sum[lane + LANES];
        double im = probe.re * sum[lane + LANES] + probe.im * sum[lane];
        double rotated = order % 2 == 0 ? re : -im;
        return ((order & 2) == 0 ? rotated : -rotated) * (hermitian ? 2 : 1);
    }
}
