package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.Component;
import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.keldysh.BranchTree;
import dev.ettore.contour.keldysh.EntryKernel;
import dev.ettore.contour.keldysh.SchurKernel;
import dev.ettore.contour.keldysh.SubsetSums;
import dev.ettore.numeric.kernel.RowKernel;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.DoubleStream;

/**
 * {@code i^k Tr ρ₀ [V_1, [⋯ [V_k, A]]]} for given vertices, in each lane. It fills the Wick matrices from each
 * sector's {@link FreeField}, and leaves the sum over branches to a {@link BranchTree}. Position 0 is the earliest vertex, and
 * position {@code order} is the observable. One thread.
 *
 * <p>The matrix is {@code M_ij = −iG(z_j, z_i)}. For i nearer to time 0, that is {@code −iG^<} if i is on the backward branch, and
 * {@code −iG^>} on the forward one: {@code C + b A/2}, with b the {@link Branch#sign}.
 */
final class WickSum {
    /** Above the error of a table. */
    static final double ZERO_PIVOT = 2e-6;

    /** Just small enough that the tree watches what grows from it: a chain of such pivots can still lose every digit. */
    private static final double LIFTED_PIVOT = 0.9 * SchurKernel.SMALL_PIVOT;

    /** An insertion at some time: one in each lane, or at width 1 the same for all lanes. */
    final class Block {
        /** By sector. In each, the legs are the rows and then, if they differ from those, the columns. */
        private final FreeField.Legs[] legs;

        private final int[][][] orbitals;
        private final int[] rows;
        private final boolean ownColumns;

        /** Whether the second sector uses the first one's legs. */
        private final boolean sharesLegs;

        private final Insertion[] insertions;
        private final double[] times;

        private Block(Insertion shape, boolean vertex, int width) {
            insertions = Collections.nCopies(width, shape).toArray(Insertion[]::new);
            times = new double[width];
            ownColumns = !vertex && !hermitian;
            sharesLegs = vertex && diagrams.spinsShareLegs;
            rows = Arrays.stream(shape.rows).mapToInt(indices -> indices.length).toArray();
            orbitals = new int[sharesLegs ? 1 : sectors][][];
            Arrays.setAll(orbitals, s -> new int[ownColumns ? 2 * rows[s] : rows[s]][width]);
            legs = new FreeField.Legs[sectors];
            Arrays.setAll(
                    legs,
                    s -> !vertex
                            ? workers[s].lastLegs(orbitals[s].length, width)
                            : s < orbitals.length ? workers[s].legs(orbitals[s].length, width) : legs[0]);
        }

        void load(Draw draw, int position) {
            for (int lane = 0; lane < times.length; lane++)
                set(lane, draw.insertion(position, lane), draw.times[position][lane]);
            evolve();
        }

        private int column(int sector, int j) {
            return ownColumns ? rows[sector] + j : j;
        }

        /** Takes effect at the next {@link #evolve}. */
        void set(int lane, Insertion insertion, double time) {
            insertions[lane] = insertion;
            times[lane] = time;
        }

        void evolve() {
            for (int s = 0; s < orbitals.length; s++) {
                for (int i = 0; i < rows[s]; i++) {
                    for (int lane = 0; lane < times.length; lane++) orbitals[s][i][lane] = insertions[lane].rows[s][i];
                    for (int lane = 0; lane < times.length && ownColumns; lane++)
                        orbitals[s][column(s, i)][lane] = insertions[lane].columns[s][i];
                }
                legs[s].load(times, orbitals[s]);
            }
        }
    }

    private final WickDiagrams diagrams;
    private final RowKernel kernel;
    private final EntryKernel entries;
    private final int observable;
    private final int order;
    private final int vertexRows;
    private final boolean hermitian;
    private final BranchTree tree;
    private final int sectors;
    private final FreeField.Worker[] workers;
    private final double[] signs;
    /** The anticommutator and then the correlation, each as one entry. */
    private final double[] contraction = new double[2 * ENTRY];

    private double[] sum = new double[ENTRY];

    WickSum(WickDiagrams diagrams, FreeField.Worker[] workers, int observable, int order) {
        this.workers = workers;
        this.diagrams = diagrams;
        this.observable = observable;
        this.order = order;
        kernel = diagrams.backend.rows();
        entries = EntryKernel.of(diagrams.backend);
        vertexRows = diagrams.vertexRows();
        hermitian = diagrams.isHermitian(observable);
        int[] observableRows = Arrays.stream(diagrams.terms(observable)[0].rows)
                .mapToInt(legs -> legs.length)
                .toArray();
        tree = new BranchTree(
                SchurKernel.of(diagrams.backend), diagrams.pfaffian, order, vertexRows, observableRows, hermitian);
        sectors = diagrams.sectors.size();

        signs = diagrams.sectors.stream().mapToDouble(WickDiagrams.Sector::sign).toArray();
    }

    Block vertexBlock(int width) {
        return new Block(diagrams.vertices()[0], true, width);
    }

    Block observableBlock(int width) {
        return new Block(diagrams.terms(observable)[0], false, width);
    }

    /** One for each position, with the observable's at this width. */
    Block[] blocks(int observableWidth) {
        Block[] blocks = new Block[order + 1];
        Arrays.setAll(blocks, j -> j < order ? vertexBlock(LANES) : observableBlock(observableWidth));
        return blocks;
    }

    /** Loads the vertices of a draw, and writes their contractions with each other. */
    void fillVertices(Draw draw, Block[] blocks, boolean liftsPivots) {
        for (int j = order - 1; j >= 0; j--) {
            blocks[j].load(draw, j);
            place(j, blocks[j]);
            if (liftsPivots) liftZeroPivots(j, draw.times[j]);
            for (int later = j + 1; later < order; later++) connect(j, blocks[j], later, blocks[later]);
        }
    }

    /** Writes their contractions with the observable. */
    void connectLast(Block[] blocks) {
        for (int j = 0; j < order; j++) connect(j, blocks[j], order, blocks[order]);
    }

    /** Writes a block's contractions with itself. */
    void place(int position, Block block) {
        int first = position * vertexRows;
        for (int s = 0; s < sectors; s++) {
            int count = block.rows[s];
            double[] matrix = tree.matrix(s);
            for (int i = 0; i < count; i++) {
                for (int j = diagrams.pfaffian ? i + 1 : 0; j < count; j++) {
                    if (s == 0 || !block.sharesLegs)
                        block.legs[s].contract(i, block.legs[s], block.column(s, j), contraction);
                    int at = ((first + i) * tree.size(s) + first + j) * ENTRY;
                    storeCorrelation(s, at, 1);
                    for (int lane = 0; lane < LANES && (position == order || diagrams.shiftsVertices); lane++) {
                        double[] shift = block.insertions[block.insertions.length == 1 ? 0 : lane].shifts[s];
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
            // Vertices that share their legs have one each, whose contraction is still at hand from the first sector.
            boolean known = s == 1 && later.sharesLegs;
            for (int i = 0; i < vertexRows; i++) {
                int own = position * vertexRows + i;
                for (int j = 0; j < later.rows[s]; j++) {
                    int other = laterPosition * vertexRows + j;
                    if (!known) vertex.legs[s].contract(i, later.legs[s], later.column(s, j), contraction);
                    if (!diagrams.pfaffian && !later.ownColumns) {
                        storeBoth(s, own, other);
                        continue;
                    }
                    store(s, own, other, 1);
                    if (diagrams.pfaffian) continue;
                    vertex.legs[s].contract(i, later.legs[s], j, contraction);
                    store(s, other, own, -1);
                }
            }
        }
    }

    private void storeBoth(int sector, int i, int j) {
        int above = (i * tree.size(sector) + j) * ENTRY;
        int below = (j * tree.size(sector) + i) * ENTRY;
        entries.storeHermitian(signs[sector], contraction, ENTRY, tree.matrix(sector), above, below);
        entries.storeHermitian(
                FreeField.weight(Component.LESSER, false), contraction, 0, tree.branchPart(sector), above, below);
    }

    private void store(int sector, int i, int j, double conjugation) {
        int at = (i * tree.size(sector) + j) * ENTRY;
        storeCorrelation(sector, at, conjugation);
        double weight = FreeField.weight(Component.LESSER, diagrams.pfaffian);
        kernel.scaleLanes(weight, contraction, 0, tree.branchPart(sector), at);
        kernel.scaleLanes(conjugation * weight, contraction, LANES, tree.branchPart(sector), at + LANES);
    }

    private void storeCorrelation(int sector, int at, double conjugation) {
        double sign = signs[sector];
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

    /**
     * Around its own mean field, or at half filling, a vertex has no contraction with itself, and elimination would divide by that
     * zero. It becomes ±δ, by a sign that is random for each vertex. The sum is linear in each such entry, and the product of a
     * vertex's two is a constant, which commutes; so the mean stays as it was.
     */
    private void liftZeroPivots(int position, double[] times) {
        for (int s = 0; s < sectors; s++) {
            double[] matrix = tree.matrix(s);
            int step = diagrams.pfaffian ? 2 : 1;
            for (int i = position * vertexRows; i < (position + 1) * vertexRows; i += step) {
                int at = (i * tree.size(s) + i + step - 1) * ENTRY;
                // A Majorana pair's expectation is imaginary.
                lift(matrix, diagrams.pfaffian ? at + LANES : at, times);
            }
        }
    }

    static void lift(double[] matrix, int at, double[] times) {
        for (int lane = 0; lane < LANES; lane++) {
            long sign = (Double.doubleToRawLongBits(times[lane]) * 0x9E3779B97F4A7C15L) >> 63;
            if (Math.abs(matrix[at + lane]) <= ZERO_PIVOT) matrix[at + lane] += (sign | 1) * LIFTED_PIVOT;
        }
    }

    void evaluate() {
        sum = tree.sum();
    }

    /** The real part of one lane's result, times its observable term's coefficient but not its vertices'. */
    double value(int lane, Insertion last) {
        return value(lane, last, sum, order);
    }

    /** The same from a tree's sum over so many of the vertices. */
    double value(int lane, Insertion last, double[] of, int vertices) {
        double re = last.re * of[lane] - last.im * of[lane + LANES];
        double im = last.re * of[lane + LANES] + last.im * of[lane];
        double rotated = vertices % 2 == 0 ? re : -im;
        return ((vertices & 2) == 0 ? rotated : -rotated) * (hermitian ? 2 : 1);
    }

    /** The same with no vertex, for a term that is one density. */
    double density(int lane, Insertion last) {
        int s = sectors == 2 && last.isOfSecondSector() ? 1 : 0;
        int at = order * vertexRows * (tree.size(s) + 1) * ENTRY + (diagrams.pfaffian ? ENTRY : 0) + lane;
        return last.re * tree.matrix(s)[at] - last.im * tree.matrix(s)[at + LANES];
    }

    SubsetSums subsets() {
        return tree.subsets();
    }
}
