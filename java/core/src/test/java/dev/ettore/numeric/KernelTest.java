package dev.ettore.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.numeric.dense.Pfaffian;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.kernel.OrbitalKernel;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.numeric.random.Points;
import dev.ettore.numeric.random.SobolPoints;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
    private final Random random = new Random(1);

    private double[] doubles(int count) {
        return random.doubles(count, -1, 1).toArray();
    }

    @Test
    void rowKernelsMatchTheirTwins() {
        RowKernel tuned = Backend.tuned().rows();
        for (int entries = 1; entries < 40; entries += 3) {
            int n = tuned.padded(entries);
            double[] table = doubles(20 * n);
            double[] lanes = doubles(2 * n * Lanes.LANES);
            double[] otherLanes = doubles(lanes.length);
            double[] x = doubles(2 * n);
            double[] weights = doubles(n + 8);
            Function<RowKernel, double[]> all = kernel -> {
                double[] row = new double[2 * n];
                double[][] out = new double[3][RowKernel.CONTRACTION];
                kernel.interpolate(table, 2, weights, row, n);
                kernel.addScaled(0.3, -0.7, x, row, n);
                kernel.contract(x, row, weights, n, out[0]);
                kernel.contractLanes(lanes, row, weights, n, out[1]);
                kernel.contractLanes(lanes, otherLanes, weights, n, out[2]);
                return Stream.of(row, Arrays.copyOf(out[0], 4), out[1], out[2])
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
            };
            assertArrayEquals(all.apply(Backend.plain().rows()), all.apply(tuned), 1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void pfaffiansMatchTheirTwins(boolean complex) {
        try (Pfaffian tuned = Backend.tuned().pfaffian();
                Pfaffian plain = Backend.plain().pfaffian()) {
            for (int size = 0; size <= 33; size++) {
                double[] packed = Arrays.stream(doubles(11 * Pfaffian.packedLength(size, complex)))
                        .map(x -> Math.abs(x) < 0.5 ? 0 : x / 2)
                        .toArray();
                double[] expected = new double[22];
                double[] found = new double[22];
                plain.batch(size, complex, 11, packed, expected);
                tuned.batch(size, complex, 11, packed, found);
                assertArrayEquals(
                        expected,
                        found,
                        1e-10
                                * (1
                                        + Arrays.stream(expected)
                                                .map(Math::abs)
                                                .max()
                                                .orElseThrow()));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 8, 31, 32, 70})
    void eigensolversRebuildTheMatrix(int n) {
        for (double sparsity : new double[] {0, 0.9}) {
            double[][] a = new double[n][2 * n];
            for (int i = 0; i < n; i++) {
                for (int j = 0; j <= i; j++) {
                    if (random.nextDouble() < sparsity) continue;
                    a[i][j] = random.nextInt(-2, 3);
                    a[j][i] = a[i][j];
                    a[i][n + j] = i == j ? 0 : random.nextInt(-1, 2);
                    a[j][n + i] = -a[i][n + j];
                }
            }
            for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
                Spectrum spectrum = backend.eigensolver().solve(a);
                double[] out = new double[RowKernel.CONTRACTION];
                for (int i = 0; i < n; i++) {
                    for (int j = 0; j < n; j++) {
                        Backend.plain()
                                .rows()
                                .contract(spectrum.vectors[j], spectrum.vectors[i], spectrum.values, n, out);
                        assertArrayEquals(
                                new double[] {i == j ? 1 : 0, 0, a[i][j], a[i][n + j]}, Arrays.copyOf(out, 4), 1e-11);
                    }
                }
            }
        }
    }

    @Test
    void sobolPointsAreStratifiedAndCanBeResumed() {
        Points points = new SobolPoints();
        points.seek(7, 0, 25);
        double[][] all = new double[16][25 * Lanes.LANES];
        for (double[] lanes : all) points.next(lanes);
        for (int d = 0; d < 25; d++) {
            int first = d * Lanes.LANES;
            assertEquals(
                    256,
                    Arrays.stream(all)
                            .flatMapToDouble(lanes -> Arrays.stream(lanes, first, first + Lanes.LANES))
                            .mapToInt(x -> (int) (256 * x))
                            .distinct()
                            .count());
        }
        double[] again = new double[all[0].length];
        points.seek(7, 11 * Lanes.LANES, 25);
        points.next(again);
        assertArrayEquals(all[11], again);
    }

    @Test
    void orbitalKernelsMatchTheirTwins() {
        double[] rates = doubles(13);
        double[] times =
                Arrays.stream(doubles(Lanes.LANES)).map(x -> 1e4 * x * x * x).toArray();
        float[] matrix = floats(12 * 13);
        float[] column = floats(13 * Lanes.ENTRY);
        double[][] phases = new double[2][13 * Lanes.ENTRY];
        float[][] products = new float[2][12 * Lanes.ENTRY];
        for (int i = 0; i < 2; i++) {
            OrbitalKernel kernel = (i == 0 ? Backend.plain() : Backend.tuned()).orbitals();
            kernel.phases(rates, times, phases[i]);
            kernel.multiply(matrix, 13, new int[] {0, 13, 2, 9, 0, 0}, column, products[i]);
        }
        assertArrayEquals(phases[0], phases[1], 2e-9);
        assertArrayEquals(products[0], products[1], 2e-6f);
    }

    private float[] floats(int count) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) values[i] = random.nextFloat(-1, 1);
        return values;
    }
}
