package dev.ettore.lattice.bloch;

import dev.ettore.lattice.state.BlochBands;
import dev.ettore.lattice.state.BlochTransform;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.hipparchus.util.ArithmeticUtils;

/** The bands of a {@link UnitCell} on a grid of momenta, and the sums over it that give functions of H₀ in real space. */
final class ZoneGrid {
    private final UnitCell cell;
    private final List<UnitCell.Block> blocks;
    private final int[] points;
    private final int total;
    private final Backend backend;
    private final Deadline deadline;

    final BlochTransform transform;

    /** By block, momentum and band, in rising order. */
    private final double[][] levels;

    /** With its first momentum at {@code origin}, in radians for each cell, or at 0 if that is empty. */
    ZoneGrid(UnitCell cell, int[] points, double[] origin, Backend backend, Deadline deadline) {
        this.cell = cell;
        blocks = cell.blocks.stream().map(block -> block.movedTo(origin)).toList();
        this.points = points;
        this.backend = backend;
        this.deadline = deadline;
        Grid momenta = new Grid(points);
        total = momenta.size;
        transform = new BlochTransform(momenta);
        levels = new double[cell.blocks.size()][];
        for (int b = 0; b < levels.length; b++) {
            UnitCell.Block block = blocks.get(b);
            levels[b] = new double[total * block.size()];
            double[][] matrix = new double[block.size()][2 * block.size()];
            for (int first = 0; first < total; first += points[0]) {
                Line line = new Line(block.size(), block.hops(), first);
                for (int step = 0, k = first; step < points[0]; step++, k++) {
                    if (block.size() == 1) {
                        levels[b][k] = line.level(step);
                        continue;
                    }
                    double[] values = solve(line.fill(step, matrix)).values;
                    Arrays.sort(values);
                    System.arraycopy(values, 0, levels[b], k * values.length, values.length);
                }
            }
        }
    }

    /** About half as many again. Multiples of 6 hold the corners of square and hexagonal zones. */
    static int finer(int points) {
        return 6 * Math.ceilDiv(points, 4);
    }

    /** The work of {@link UnitCell#grid}, in that of one momentum of a single band. The weights of n² and n³ for n bands are chosen. */
    static double cost(UnitCell cell, int points) {
        double work = 0;
        for (UnitCell.Block block : cell.blocks)
            work += block.size() == 1 ? 1 : Math.pow(block.size(), 2) * (2 + block.size() / 8.0);
        return work * Arrays.stream(cell.grid(points)).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    private Spectrum solve(double[][] matrix) {
        return backend.eigensolver(matrix.length).solve(matrix);
    }

    /**
     * {@code H_k = Σ_R H(0, R) e^{ik·R}} along the first direction of the grid. The hops are few, so they are summed as they are, and
     * no array of all blocks is held. The sum over the other directions is done once for the whole line.
     */
    private final class Line {
        private final double[][] cos = transform.cos;
        private final double[][] sin = transform.sin;
        private final int size;

        /** The hops' distinct lengths along the line, and by length the matrix of their sum: by row and column, the real and the imaginary part. */
        private final int[] shifts;

        private final double[][] sums;

        Line(int size, List<UnitCell.Hop> hops, int first) {
            deadline.check();
            this.size = size;
            shifts = hops.stream()
                    .mapToInt(hop -> Math.floorMod(hop.shift().getFirst(), points[0]))
                    .distinct()
                    .sorted()
                    .toArray();
            sums = new double[shifts.length][2 * size * size];
            for (UnitCell.Hop hop : hops) {
                double re = hop.re();
                double im = hop.im();
                for (int d = 1, rest = first / points[0]; d < points.length; rest /= points[d++]) {
                    int step = Math.floorMod((long) hop.shift().get(d) * (rest % points[d]), points[d]);
                    double turned = re * cos[d][step] - im * sin[d][step];
                    im = re * sin[d][step] + im * cos[d][step];
                    re = turned;
                }
                double[] sum = sums[
                        Arrays.binarySearch(shifts, Math.floorMod(hop.shift().getFirst(), points[0]))];
                sum[2 * (hop.from() * size + hop.to())] += re;
                sum[2 * (hop.from() * size + hop.to()) + 1] += im;
            }
        }

        private int turn(int shift, int step) {
            return (int) ((long) shifts[shift] * step % points[0]);
        }

        /** Of a single band. */
        double level(int step) {
            double level = 0;
            for (int s = 0; s < shifts.length; s++) {
                int turn = turn(s, step);
                level += sums[s][0] * cos[0][turn] - sums[s][1] * sin[0][turn];
            }
            return level;
        }

        double[][] fill(int step, double[][] matrix) {
            deadline.check();
            for (double[] row : matrix) Arrays.fill(row, 0);
            for (int s = 0; s < shifts.length; s++) {
                int turn = turn(s, step);
                for (int e = 0; e < size * size; e++) {
                    matrix[e / size][e % size] += sums[s][2 * e] * cos[0][turn] - sums[s][2 * e + 1] * sin[0][turn];
                    matrix[e / size][size + e % size] +=
                            sums[s][2 * e] * sin[0][turn] + sums[s][2 * e + 1] * cos[0][turn];
                }
            }
            return matrix;
        }
    }

    /** All levels, each as often as its block occurs beside the others. */
    double[] allLevels() {
        if (levels.length == 1) return levels[0];
        int shared = cell.copies.stream().reduce(0, ArithmeticUtils::gcd);
        List<double[]> all = new ArrayList<>();
        for (int b = 0; b < levels.length; b++) all.addAll(Collections.nCopies(cell.copies.get(b) / shared, levels[b]));
        return all.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    /** The range of each band's levels, as often as its block occurs. */
    List<DoubleSummaryStatistics> bands() {
        List<DoubleSummaryStatistics> all = new ArrayList<>();
        for (int b = 0; b < levels.length; b++) {
            List<DoubleSummaryStatistics> own = Stream.generate(DoubleSummaryStatistics::new)
                    .limit(blocks.get(b).size())
                    .toList();
            for (int i = 0; i < levels[b].length; i++) own.get(i % own.size()).accept(levels[b][i]);
            for (int copy = 0; copy < cell.copies.get(b); copy++) all.addAll(own);
        }
        return all;
    }

    /** A function of one block at one momentum: by row and column, the real and the imaginary part. */
    double[] function(int b, int k, DoubleUnaryOperator function) {
        return function(b, new Line(blocks.get(b).size(), blocks.get(b).hops(), k), k, function);
    }

    private double[] function(int b, Line line, int k, DoubleUnaryOperator function) {
        int n = line.size;
        if (n == 1) return new double[] {function.applyAsDouble(levels[b][k]), 0};
        Spectrum spectrum = solve(line.fill(k % points[0], new double[n][2 * n]));
        return BlochBands.weighted(
                spectrum.vectors, Arrays.stream(spectrum.values).map(function).toArray());
    }

    static Grid within(int[] radii) {
        return Grid.of(radii.length, d -> 2 * radii[d] + 1);
    }

    /** The function of H₀ between the first cell and those within these radii. */
    PeriodicMatrix inRealSpace(DoubleUnaryOperator function, int[] radii) {
        return inRealSpace(radii, 1, (b, first) -> {
            Line line = new Line(blocks.get(b).size(), blocks.get(b).hops(), first);
            return k -> function(b, line, k, function);
        });
    }

    /** The same for a matrix on this grid's torus, at each time of a motion. */
    PeriodicMatrix evolved(PeriodicMatrix initial, BlochMotion motion, int[] radii) {
        double[][] byMomentum = Arrays.stream(initial.byBlock())
                .map(entries -> transform.toMomenta(entries.clone(), deadline))
                .toArray(double[][]::new);
        return inRealSpace(radii, motion.times(), (b, first) -> {
            int n = blocks.get(b).size();
            List<Line> parts = blocks.get(b).motion().stream()
                    .map(hops -> new Line(n, hops, first))
                    .toList();
            return k -> motion.evolved(
                    Arrays.copyOfRange(byMomentum[b], 2 * n * n * k, 2 * n * n * (k + 1)),
                    parts.stream()
                            .map(part -> part.fill(k - first, new double[n][2 * n]))
                            .toList());
        });
    }

    /** For one block, and the line of the grid that starts at the momentum {@code first}: the entries at each of its momenta. */
    private interface Entries {
        IntFunction<double[]> along(int block, int first);
    }

    private PeriodicMatrix inRealSpace(int[] radii, int matrices, Entries entries) {
        Grid shifts = within(radii);
        double[][] byBlock = new double[levels.length][];
        for (int b = 0; b < levels.length; b++) {
            int inner = 2 * blocks.get(b).size() * blocks.get(b).size() * matrices;
            double[] values = new double[total * inner];
            for (int first = 0; first < total; first += points[0]) {
                IntFunction<double[]> line = entries.along(b, first);
                for (int k = first; k < first + points[0]; k++)
                    System.arraycopy(line.apply(k), 0, values, k * inner, inner);
            }
            byBlock[b] = transform.toCells(values, shifts, deadline);
        }
        return new PeriodicMatrix(shifts, byBlock);
    }
}
