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
        private final double[] times;
        private final int[] legs;

        private Block(Operand shape, boolean vertex, int width) {
            operands = Collections.nCopies(width, shape).toArray(Operand[]::new);
            times = new double[width];
            legs = new int[width];
            rows = allocate(shape, width);
            columns = vertex || hermitian ? rows : allocate(shape, width);
            if (vertex && diagrams.mirrored) rows[1] = rows[0];
        }

        private double[][][] allocate(Operand shape, int width) {
            return Arrays.stream(shape.rows)
                    .map(indices -> new double[indices.length][rowLength * width])
                    .toArray(double[][][]::new);
        }

        /** Takes effect at the next {@link #evolve}. */
        void set(int lane, Operand operand, double time) {
            operands[lane] = operand;
            times[lane] = time;
        }

        void evolve() {
            for (int s = 0; s < sectors && (s == 0 || rows[s] != rows[0]); s++) {
                Propagator.Lanes source = (operands.length == 1 ? narrow : wide)[s];
                source.seek(times);
                for (int i = 0; i < rows[s].length; i++) {
                    for (int lane = 0; lane < legs.length; lane++) legs[lane] = operands[lane].rows[s][i];
                    source.rows(legs, rows[s][i]);
                    if (columns == rows) continue;
                    for (int lane = 0; lane < legs.length; lane++) legs[lane] = operands[lane].columns[s][i];
                    source.rows(legs, columns[s][i]);
                }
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
    private final int sectors;
    private final Propagator.Lanes[] narrow;
    private final Propagator.Lanes[] wide;
    private final int rowLength;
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
        sectors = diagrams.sectors.length;
        narrow = lanes(1);
        wide = lanes(LANES);
        rowLength = 2 * diagrams.sectors[0].field().propagator.length();
    }

    private Propagator.Lanes[] lanes(int width) {
        return Arrays.stream(diagrams.sectors)
                .map(sector -> sector.field().propagator.lanes(width))
                .toArray(Propagator.Lanes[]::new);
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
        for (int s = 0; s < sectors; s++) {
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
        for (int s = 0; s < sectors; s++) {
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
        if (left.length > rowLength) {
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
        for (int s = 0; s < sectors; s++) {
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
        for (int s = 0; s < sectors; s++) {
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
        for (int s = 0; s < sectors; s++) {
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
