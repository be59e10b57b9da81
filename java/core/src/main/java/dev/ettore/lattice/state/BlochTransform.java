package dev.ettore.lattice.state;

import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.GridTransform;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Takes a matrix that repeats on a torus of N cells to its Bloch blocks, and back:
 *
 * <pre>
 * F_k = Σ_R F(0, R) e^{ik·R}        F(0, R) = (1/N) Σ_k F_k e^{−ik·R}</pre>
 *
 * An array goes by cell or momentum, then by entry, then by real or imaginary part.
 */
public final class BlochTransform {
    /** Chosen: a shorter FFT is taken to gain nothing on the plain sum. Either gives the same numbers. */
    private static final int SHORTEST_FFT = 8;

    private final Grid grid;

    /** By direction and n: the cosine and the sine of {@code 2πn/L}. */
    public final double[][] cos;

    public final double[][] sin;

    public BlochTransform(Grid grid) {
        this.grid = grid;
        cos = table(StrictMath::cos);
        sin = table(StrictMath::sin);
    }

    private double[][] table(DoubleUnaryOperator function) {
        return Arrays.stream(grid.lengths())
                .mapToObj(length -> IntStream.range(0, length)
                        .mapToDouble(n -> function.applyAsDouble(2 * Math.PI * n / length))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The block at each momentum of {@link Translations#cells}, with a row for each class, of a matrix that these shifts keep. */
    public static IntFunction<Hermitian> blocks(Hermitian matrix, Translations translations, Deadline deadline) {
        int n = translations.classes();
        double[] byCell = new double[2 * n * matrix.size()];
        for (int a = 0; a < n; a++) {
            matrix.forEachInRow(translations.representative(a), (x, y, re, im) -> {
                byCell[2 * translations.blockEntry(x, y)] += re;
                byCell[2 * translations.blockEntry(x, y) + 1] += im;
            });
        }
        double[] byMomentum = new BlochTransform(translations.cells()).toMomenta(byCell, deadline);
        return k -> {
            Hermitian.Builder block = new Hermitian.Builder(n);
            for (int a = 0; a < n; a++) {
                for (int b = 0; b < n; b++) {
                    // Rounding must not leave an entry on one side of the diagonal alone.
                    int at = 2 * ((k * n + Math.min(a, b)) * n + Math.max(a, b));
                    block.add(a, b, byMomentum[at], Integer.signum(b - a) * byMomentum[at + 1]);
                }
            }
            return block.build();
        };
    }

    /** It spoils the array that it is given. */
    public double[] toMomenta(double[] byCell, Deadline deadline) {
        return transformed(byCell, grid, 1, deadline);
    }

    /** At the {@link Grid#shift shifts} of the wanted grid, which may be far fewer than the momenta. It spoils the array too. */
    public double[] toCells(double[] byMomentum, Grid wanted, Deadline deadline) {
        return transformed(byMomentum, wanted, -1, deadline);
    }

    private double[] transformed(double[] given, Grid wanted, int sign, Deadline deadline) {
        double[] values = given;
        for (int d = 0, inner = given.length / grid.size; d < grid.dimensions; inner *= wanted.length(d++))
            values = along(d, values, inner, wanted.length(d), sign, deadline);
        return values;
    }

    /**
     * Along one direction, whose points lie {@code inner} apart. With {@code L = PQ} and {@code ω = e^{±2πi/L}}, an output is {@code
     * Σ_p ω^{pr} Σ_q f(p + Pq) ω^{Pqr}}. The inner sum is an FFT, which need be no longer than the outputs are many.
     */
    private double[] along(int d, double[] values, int inner, int outputs, int sign, Deadline deadline) {
        int length = grid.length(d);
        int fast = IntStream.rangeClosed(SHORTEST_FFT, Math.min(outputs, GridTransform.ON_ONE_THREAD))
                .filter(divisor -> length % divisor == 0)
                .max()
                .orElse(1);
        int rest = length / fast;
        int norm = sign > 0 ? 1 : length;
        GridTransform fft = new GridTransform(new Grid(fast), rest * inner / 2);
        double[] out = new double[values.length / length * outputs];
        for (int first = 0, to = 0; first < values.length; first += length * inner) {
            fft.apply(values, first, first + length * inner, sign > 0);
            for (int output = 0; output < outputs; output++, to += inner) {
                if (output == 0 || rest > 1) deadline.check();
                int r = Math.floorMod(Grid.shortest(output, outputs), length);
                int from = first + r % fast * rest * inner;
                for (int p = 0, n = 0; p < rest; p++, from += inner, n += n + r < length ? r : r - length) {
                    double c = cos[d][n] / norm;
                    double s = sign * sin[d][n] / norm;
                    for (int e = 0; e < inner; e += 2) {
                        out[to + e] += c * values[from + e] - s * values[from + e + 1];
                        out[to + e + 1] += c * values[from + e + 1] + s * values[from + e];
                    }
                }
            }
        }
        return out;
    }
}
