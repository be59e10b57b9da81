package dev.ettore.lattice.state;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BlochTransformTest {
    /** Plain sums, whole FFTs, and FFTs of a part, with as many outputs as points, fewer, and more. */
    static Stream<Arguments> grids() {
        return Stream.of(
                Arguments.of(new Grid(5), new Grid(5), 1),
                Arguments.of(new Grid(16), new Grid(17), 1),
                Arguments.of(new Grid(246), new Grid(45), 4),
                Arguments.of(new Grid(1031), new Grid(9), 1),
                Arguments.of(new Grid(18, 1, 12), new Grid(11, 1, 12), 3),
                Arguments.of(new Grid(9, 10), new Grid(3, 21), 2));
    }

    @ParameterizedTest
    @MethodSource("grids")
    void itIsTheSumThatDefinesIt(Grid momenta, Grid cells, int entries) {
        double[] byMomentum =
                new Random(1).doubles(2L * entries * momenta.size, -1, 1).toArray();
        BlochTransform transform = new BlochTransform(momenta);
        double[] found = transform.toCells(byMomentum.clone(), cells, Deadline.none());
        for (int at = 0; at < entries * cells.size; at++) {
            Complex sum = Complex.ZERO;
            for (int k = 0; k < momenta.size; k++) {
                double angle = 0;
                for (int d = 0; d < cells.dimensions; d++)
                    angle += 2 * Math.PI * momenta.coordinate(k, d) * cells.shift(at / entries, d) / momenta.length(d);
                int from = 2 * (k * entries + at % entries);
                sum = sum.add(
                        new Complex(byMomentum[from], byMomentum[from + 1]).multiply(new Complex(0, -angle).exp()));
            }
            assertEquals(sum.getReal() / momenta.size, found[2 * at], 1e-13);
            assertEquals(sum.getImaginary() / momenta.size, found[2 * at + 1], 1e-13);
        }
        double[] byCell = transform.toCells(byMomentum.clone(), momenta, Deadline.none());
        assertArrayEquals(byMomentum, transform.toMomenta(byCell, Deadline.none()), 1e-12);
    }

    /** Every hop is complex, depends on its direction and may flip the spin, and the cell is two sites long. */
    @Test
    void bandsGiveTheFunctionOfADenseMatrix() {
        Translations translations = new Translations(new int[] {16, 3}, new int[] {2, 1}, 96);
        int n = translations.size();
        double[] hops =
                new Random(2).doubles(2L * translations.classes() * n, -1, 1).toArray();
        Hermitian.Builder built = new Hermitian.Builder(n);
        for (int x = 0; x < n; x++) {
            for (int y = 0; y < n; y++) {
                int there = 2 * translations.pair(x, y);
                int back = 2 * translations.pair(y, x);
                built.add(x, y, hops[there] + hops[back], hops[there + 1] - hops[back + 1]);
            }
        }
        Hermitian matrix = built.build();
        Backend backend = Backend.plain();
        assertArrayEquals(
                tanh(new DenseLevels(matrix.spectrum(backend, Deadline.none()), backend.rows()), n),
                tanh(new BlochBands(matrix, translations, backend, Deadline.none()), n),
                1e-11);
    }

    private static double[] tanh(Levels levels, int n) {
        int[] all = new int[n];
        Arrays.setAll(all, i -> i);
        double[] entries = new double[2 * n * n];
        Hermitian.Entries sink = (i, j, re, im) -> {
            entries[2 * (i * n + j)] = re;
            entries[2 * (i * n + j) + 1] = im;
        };
        levels.forEachEntry(Arrays.stream(levels.values()).map(Math::tanh).toArray(), all, sink, Deadline.none());
        return entries;
    }
}
