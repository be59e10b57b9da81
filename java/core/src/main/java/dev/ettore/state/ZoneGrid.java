package dev.ettore.state;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.pool.Deadline;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.util.ArithmeticUtils;

/** The bands of a {@link UnitCell} on a grid of momenta, and the sums over it that give functions of H₀ in real space. */
final class ZoneGrid {
    private final UnitCell cell;
    private final int[] points;
    private final int total;
    private final Backend backend;
    private final Deadline deadline;

    /** By direction and step: the cosine and the sine of that share of a turn. */
    private final double[][] cos;

    private final double[][] sin;

    /** By block, momentum and band, in rising order. */
    final double[][] levels;

    ZoneGrid(UnitCell cell, int[] points, Backend backend, Deadline deadline) {
        this.cell = cell;
        this.points = points;
        this.backend = backend;
        this.deadline = deadline;
        total = Arrays.stream(points).reduce(1, (a, b) -> a * b);
        cos = turns(StrictMath::cos);
        sin = turns(StrictMath::sin);
        levels = new double[cell.blocks.size()][];
        for (int b = 0; b < levels.length; b++) {
            UnitCell.Block block = cell.blocks.get(b);
            levels[b] = new double[total * block.size()];
            double[][] matrix = new double[block.size()][2 * block.size()];
            for (int k = 0; k < total; k++) {
                fill(block, k, matrix);
                if (block.size() == 1) levels[b][k] = matrix[0][0];
                else
                    System.arraycopy(
                            Arrays.stream(solve(matrix).values).sorted().toArray(),
                            0,
                            levels[b],
                            k * block.size(),
                            block.size());
            }
        }
    }

    /** The work of one momentum, in that of a single band. */
    static double cost(UnitCell cell) {
        return cell.blocks.stream()
                .mapToDouble(block -> block.size() == 1 ? 1 : Math.pow(block.size(), 2) * (2 + block.size() / 8.0))
                .sum();
    }

    private double[][] turns(DoubleUnaryOperator function) {
        return Arrays.stream(points)
                .mapToObj(count -> IntStream.range(0, count)
                        .mapToDouble(step -> function.applyAsDouble(2 * Math.PI * step / count))
                        .toArray())
                .toArray(double[][]::new);
    }

    private Spectrum solve(double[][] matrix) {
        return backend.eigensolver(matrix.length).solve(matrix);
    }

    /** {@code H_k = Σ_r H(0, r) e^{ik·r}}. */
    private void fill(UnitCell.Block block, int k, double[][] matrix) {
        if (block.size() > 1 || k % 1024 == 0) deadline.check();
        for (double[] row : matrix) Arrays.fill(row, 0);
        for (UnitCell.Hop hop : block.hops()) {
            double re = hop.re();
            double im = hop.im();
            for (int d = 0, rest = k; d < points.length; rest /= points[d++]) {
                int shift = hop.shift().get(d);
                if (shift == 0) continue;
                int step = Math.floorMod((long) shift * (rest % points[d]), points[d]);
                double turned = re * cos[d][step] - im * sin[d][step];
                im = re * sin[d][step] + im * cos[d][step];
                re = turned;
            }
            matrix[hop.from()][hop.to()] += re;
            matrix[hop.from()][block.size() + hop.to()] += im;
        }
    }

    /** All levels, each as often as its block occurs beside the others. */
    double[] allLevels() {
        int shared = cell.copies.stream().reduce(0, ArithmeticUtils::gcd);
        return IntStream.range(0, levels.length)
                .boxed()
                .flatMapToDouble(b -> IntStream.range(0, cell.copies.get(b) / shared)
                        .boxed()
                        .flatMapToDouble(_ -> Arrays.stream(levels[b])))
                .toArray();
    }

    /** Whether some band has levels on both sides of this energy. */
    boolean crosses(double energy, double width) {
        for (int b = 0; b < levels.length; b++) {
            int bands = cell.blocks.get(b).size();
            int[] sides = new int[bands];
            for (int i = 0; i < levels[b].length; i++)
                sides[i % bands] |= levels[b][i] > energy + width ? 1 : levels[b][i] < energy - width ? 2 : 0;
            if (Arrays.stream(sides).anyMatch(seen -> seen == 3)) return true;
        }
        return false;
    }

    /** A function of one block at one momentum: by row and column, the real and the imaginary part. */
    double[] function(int b, int k, DoubleUnaryOperator function) {
        UnitCell.Block block = cell.blocks.get(b);
        int n = block.size();
        if (n == 1) return new double[] {function.applyAsDouble(levels[b][k]), 0};
        double[][] matrix = new double[n][2 * n];
        fill(block, k, matrix);
        Spectrum spectrum = solve(matrix);
        double[][] weighted = BlochBands.weighted(
                spectrum.vectors, Arrays.stream(spectrum.values).map(function).toArray(), 0);
        double[] entries = new double[2 * n * n];
        for (int e = 0; e < entries.length; e++) entries[e] = weighted[e / 2 / n][e % 2 * n + e / 2 % n];
        return entries;
    }

    /** The function of H₀ between the first cell and those within these radii. */
    Shifts inRealSpace(DoubleUnaryOperator function, int[] radii) {
        double[][] byBlock = new double[levels.length][];
        for (int b = 0; b < levels.length; b++) {
            int inner = 2 * cell.blocks.get(b).size() * cell.blocks.get(b).size();
            double[] values = new double[total * inner];
            for (int k = 0; k < total; k++) System.arraycopy(function(b, k, function), 0, values, k * inner, inner);
            for (int d = 0; d < points.length; inner *= 2 * radii[d++] + 1)
                values = transformed(values, inner, d, radii[d]);
            byBlock[b] = values;
        }
        return new Shifts(Arrays.stream(radii).map(radius -> 2 * radius + 1).toArray(), byBlock);
    }

    /** Along one direction, whose entries lie {@code inner} apart. So few shifts are wanted that a fast transform would not pay. */
    private double[] transformed(double[] values, int inner, int d, int radius) {
        int count = points[d];
        int width = 2 * radius + 1;
        double[] out = new double[values.length / count * width];
        for (int outer = 0; outer < values.length / count / inner; outer++) {
            for (int r = 0; r < width; r++) {
                deadline.check();
                int to = (outer * width + r) * inner;
                int stride = Math.floorMod(UnitCell.nearest(r, width), count);
                for (int k = 0, step = 0; k < count; k++, step += step + stride >= count ? stride - count : stride) {
                    int from = (outer * count + k) * inner;
                    double c = cos[d][step] / count;
                    double s = sin[d][step] / count;
                    for (int e = 0; e < inner; e += 2) {
                        out[to + e] += c * values[from + e] + s * values[from + e + 1];
                        out[to + e + 1] += c * values[from + e + 1] - s * values[from + e];
                    }
                }
            }
        }
        return out;
    }
}
