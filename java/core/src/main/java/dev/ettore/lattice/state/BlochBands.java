package dev.ettore.lattice.state;

import dev.ettore.lattice.hamiltonian.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The levels of a matrix that repeats on a closed lattice, from one small block for each wave number. */
final class BlochBands implements Levels {
    private final Translations translations;
    private final int[] counts;

    /** By index, its shift from its representative. The representatives' own shifts number the wave numbers too. */
    private final int[][] shifts;

    private final List<int[]> waveNumbers = new ArrayList<>();
    private final List<Spectrum> blocks = new ArrayList<>();

    BlochBands(Hermitian matrix, Translations translations, Backend backend, Deadline deadline) {
        this.translations = translations;
        counts = translations.counts();
        shifts = IntStream.range(0, matrix.size())
                .mapToObj(translations::shiftOf)
                .toArray(int[][]::new);
        for (int x = 0; x < shifts.length; x++) {
            if (translations.classOf(x) != 0) continue;
            int[] k = shifts[x];
            Hermitian.Builder block = new Hermitian.Builder(translations.classes());
            for (int a = 0; a < translations.classes(); a++) {
                int row = a;
                matrix.forEachInRow(translations.representative(a), (_, y, re, im) -> {
                    double angle = 2 * Math.PI * steps(k, y) / cells();
                    double cos = StrictMath.cos(angle);
                    double sin = StrictMath.sin(angle);
                    block.add(row, translations.classOf(y), re * cos - im * sin, re * sin + im * cos);
                });
            }
            waveNumbers.add(k);
            blocks.add(block.build().spectrum(backend, deadline));
        }
    }

    private int cells() {
        return translations.size() / translations.classes();
    }

    /** {@code k·r}, in turns times the number of cells. */
    private int steps(int[] k, int y) {
        int cells = cells();
        int steps = 0;
        for (int d = 0; d < k.length; d++) steps += k[d] * shifts[y][d] % counts[d] * (cells / counts[d]);
        return steps % cells;
    }

    @Override
    public double[] values() {
        return blocks.stream()
                .flatMapToDouble(block -> Arrays.stream(block.values))
                .toArray();
    }

    @Override
    public void forEachEntry(double[] weights, int[] indices, Hermitian.Entries sink, Deadline deadline) {
        int classes = translations.classes();
        int size = translations.size();
        double[] cos = IntStream.range(0, cells())
                .mapToDouble(step -> StrictMath.cos(2 * Math.PI * step / cells()) / cells())
                .toArray();
        double[] sin = IntStream.range(0, cells())
                .mapToDouble(step -> StrictMath.sin(2 * Math.PI * step / cells()) / cells())
                .toArray();
        double[] re = new double[classes * size];
        double[] im = new double[re.length];
        for (int k = 0; k < blocks.size(); k++) {
            deadline.check();
            double[][] block = weighted(blocks.get(k).vectors, weights, k * classes);
            for (int y = 0; y < size; y++) {
                int step = steps(waveNumbers.get(k), y);
                int b = translations.classOf(y);
                for (int a = 0; a < classes; a++) {
                    re[a * size + y] += block[a][b] * cos[step] + block[a][classes + b] * sin[step];
                    im[a * size + y] += block[a][classes + b] * cos[step] - block[a][b] * sin[step];
                }
            }
        }
        for (int i = 0; i < indices.length; i++) {
            deadline.check();
            for (int j = i; j < indices.length; j++) {
                int pair = translations.pair(indices[i], indices[j]);
                sink.accept(i, j, re[pair], im[pair]);
            }
        }
    }

    /** {@code V w V†}. */
    static double[][] weighted(double[][] v, double[] weights, int first) {
        int n = v.length;
        double[][] product = new double[n][2 * n];
        for (int a = 0; a < n; a++) {
            for (int b = 0; b < n; b++) {
                for (int m = 0; m < n; m++) {
                    product[a][b] += weights[first + m] * (v[a][m] * v[b][m] + v[a][n + m] * v[b][n + m]);
                    product[a][n + b] += weights[first + m] * (v[a][n + m] * v[b][m] - v[a][m] * v[b][n + m]);
                }
            }
        }
        return product;
    }
}
