package dev.ettore.estimator;

import static dev.ettore.numeric.SchurKernel.ENTRY;
import static dev.ettore.numeric.SchurKernel.LANES;

import dev.ettore.free.Propagator;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.RowKernel;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.DoubleStream;

/**
 * {@code i^k Tr ρ₀ [V_1, [⋯ [V_k, A]]]} for given vertices, in each lane. It fills the Wick matrices from freely
 * evolved rows, and leaves the sum over branches to a {@link BranchTree}. Position 0 is the earliest vertex, and
 * position {@code order} is the observable. One thread.
 */
final class WickSum {
    /** An operand at some time: one in each lane, or at width 1 the same for all lanes. */
    final class Block {
        /** By sector and leg. */
        private final double[][][] rows;

        private final double[][][] columns;
        private final Operand[] operands;

        private Block(Operand shape, boolean vertex, int width) {
            operands = Collections.nCopies(width, shape).toArray(Operand[]::new);
            rows = allocate(shape, width);
            columns = vertex || hermitian ? rows : allocate(shape, width);
            if (vertex && diagrams.mirrored) rows[1] = rows[0];
        }

        private double[][][] allocate(Operand shape, int width) {
            return Arrays.stream(shape.rows)
                    .map(legs -> new double[legs.length][row.length * width])
                    .toArray(double[][][]::new);
        }

        void load(int lane, Operand operand, double time) {
            operands[lane] = operand;
            for (int s = 0; s < cursors.length && (s == 0 || rows[s] != rows[0]); s++) {
                cursors[s].seek(time);
                fill(cursors[s], operand.rows[s], lane, rows[s]);
                if (columns != rows) fill(cursors[s], operand.columns[s], lane, columns[s]);
            }
        }

        private void fill(Propagator.Cursor cursor, int[] legs, int lane, double[][] out) {
            for (int i = 0; i < legs.length; i++) {
                if (legs[i] == Operand.BLANK) Arrays.fill(row, 0);
                else cursor.row(legs[i], row);
                if (operands.length == 1) System.arraycopy(row, 0, out[i], 0, row.length);
                else intoLane(row, out[i], lane);
            }
        }

        private static void intoLane(double[] row, double[] lanes, int lane) {
            for (int m = 0; m < row.length; m++) lanes[m * LANES + lane] = row[m];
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
    private final double[] row;
    /** The anticommutator and then the correlation, each as one entry. */
    private final double[] contraction = new double[2 * ENTRY];

    private final double[] single = new double[RowKernel.CONTRACTION];
    private double[] sum = new double[ENTRY];

    WickSum(Diagrams diagrams, int observable, int order, Backend backend) {
        this.diagrams = diagrams;
        this.observable = observable;
        this.order = order;
        kernel = backend.rows();
        vertexRows = diagrams.vertexRows();
        hermitian = diagrams.isHermitian(observable);
        int[] probeRows = Arrays.stream(diagrams.probes[observable][0].rows)
                .mapToInt(legs -> legs.length)
                .toArray();
        tree = new BranchTree(backend.schur(), diagrams.pfaffian, order, vertexRows, probeRows, hermitian);
        cursors = Arrays.stream(diagrams.sectors)
                .map(sector -> sector.field().propagator.cursor())
                .toArray(Propagator.Cursor[]::new);
        row = new double[2 * diagrams.sectors[0].field().propagator.length()];
    }

    Block vertexBlock(int width) {
        return new Block(diagrams.vertices[0], true, width);
    }

    Block probeBlock(int width) {
        return new Block(diagrams.probes[observable][0], false, width);
    }

    /** Writes a block's contractions with itself. */
    void place(int position, Block block) {
        int first = position * vertexRows;
        for (int s = 0; s < cursors.length; s++) {
            int count = block.rows[s].length;
            double[] matrix = tree.matrix(s);
            for (int i = 0; i < count; i++) {
                for (int j = diagrams.pfaffian ? i + 1 : 0; j < count; j++) {
                    if (s == 0 || block.rows[s] != block.rows[0]) contract(s, block.rows[s][i], block.columns[s][j]);
                    int at = ((first + i) * tree.size(s) + first + j) * ENTRY;
                    storeCorrelation(s, at, 1);
                    for (int lane = 0; lane < LANES && (position == order || diagrams.shiftsVertices); lane++) {
                        double[] shift = block.operands[block.operands.length == 1 ? 0 : lane].shifts[s];
                        matrix[at + lane] += shift[2 * (i * count + j)];
                        matrix[at + lane + LANES] += shift[2 * (i * count + j) + 1];
                    }
                }
            }
        }
    }

    /** Writes the contractions of a vertex with a later block, which is no wider. */
    void connect(int position, Block vertex, int laterPosition, Block later) {
        for (int s = 0; s < cursors.length; s++) {
            // Mirrored vertices have one row each, whose contraction is still at hand from the first sector.
            boolean known = s == 1 && later.rows[1] == later.rows[0];
            for (int i = 0; i < vertexRows; i++) {
                int own = position * vertexRows + i;
                for (int j = 0; j < later.rows[s].length; j++) {
                    int other = laterPosition * vertexRows + j;
                    if (!known) contract(s, vertex.rows[s][i], later.columns[s][j]);
                    store(s, own, other, 1);
                    if (diagrams.pfaffian) continue;
                    if (later.columns != later.rows) contract(s, vertex.rows[s][i], later.rows[s][j]);
                    store(s, other, own, -1);
                }
            }
        }
    }

    private void contract(int sector, double[] left, double[] right) {
        double[] weights = diagrams.sectors[sector].field().weights;
        if (left.length > row.length) {
            kernel.contractLanes(left, right, weights, weights.length, contraction);
            return;
        }
        kernel.contract(left, right, weights, weights.length, single);
        for (int part = 0; part < 4; part++) kernel.fillLanes(single[part], contraction, part * LANES);
    }

    private void store(int sector, int i, int j, double conjugation) {
        int at = (i * tree.size(sector) + j) * ENTRY;
        storeCorrelation(sector, at, conjugation);
        // {γ, γ'} is twice Σ z̄ z', and {c†, c'} is once; each branch takes half of it.
        double half = diagrams.pfaffian ? 1 : 0.5;
        kernel.scaleLanes(half, contraction, 0, tree.branchPart(sector), at);
        kernel.scaleLanes(conjugation * half, contraction, LANES, tree.branchPart(sector), at + LANES);
    }

    private void storeCorrelation(int sector, int at, double conjugation) {
        double sign = diagrams.sectors[sector].sign();
        kernel.scaleLanes(sign, contraction, ENTRY, tree.matrix(sector), at);
        kernel.scaleLanes(conjugation * sign, contraction, ENTRY + LANES, tree.matrix(sector), at + LANES);
    }

    /** The sum of the anticommutators, in lane 0, that join the latest vertex to the observable. The result vanishes with them. */
    double latestLink() {
        double total = 0;
        for (int s = 0; s < cursors.length; s++) {
            int size = tree.size(s);
            double[] p = tree.branchPart(s);
            for (int i = (order - 1) * vertexRows; i < order * vertexRows; i++) {
                for (int j = order * vertexRows; j < size; j++) {
                    int above = (i * size + j) * ENTRY;
                    int below = (j * size + i) * ENTRY;
                    total += Math.abs(p[above])
                            + Math.abs(p[above + LANES])
                            + Math.abs(p[below])
                            + Math.abs(p[below + LANES]);
                }
            }
        }
        return total;
    }

    /** What lane 0 holds among the latest vertex and the observable. */
    double[] saveLatest() {
        DoubleStream.Builder saved = DoubleStream.builder();
        int first = (order - 1) * vertexRows;
        for (int s = 0; s < cursors.length; s++) {
            int size = tree.size(s);
            for (int i = first; i < size; i++) {
                for (int at = (i * size + first) * ENTRY; at < (i + 1) * size * ENTRY; at += LANES)
                    saved.add(tree.matrix(s)[at]).add(tree.branchPart(s)[at]);
            }
        }
        return saved.build().toArray();
    }

    /** Puts that back in every lane, which is cheaper than contracting again. */
    void restoreLatest(double[] saved) {
        int first = (order - 1) * vertexRows;
        int next = 0;
        for (int s = 0; s < cursors.length; s++) {
            int size = tree.size(s);
            for (int i = first; i < size; i++) {
                for (int at = (i * size + first) * ENTRY; at < (i + 1) * size * ENTRY; at += LANES) {
                    kernel.fillLanes(saved[next++], tree.matrix(s), at);
                    kernel.fillLanes(saved[next++], tree.branchPart(s), at);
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
