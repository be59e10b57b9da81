package dev.ettore.free;

import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.state.Covariance;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Order 0 of the series, to rounding: a Gaussian state under H₀ has the covariance {@code R Γ Rᵀ}, {@code R = e^{Kt}}. */
public final class FreeEvolution {
    private final Hermitian free;
    private final Covariance state;

    /** Under the matrix iK. */
    public FreeEvolution(Hermitian free, Covariance state) {
        this.free = free;
        this.state = state;
    }

    public static double dot(double[] x, double[] y, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) sum += x[i] * y[i];
        return sum;
    }

    /** The expectation at each time. Each starts from the one before, so close times cost little. */
    public double[] expectations(List<Summand> observable, List<Double> times) {
        int[] modes = observable.stream()
                .flatMapToInt(term -> term.monomial().modes())
                .distinct()
                .sorted()
                .toArray();
        List<Summand> local = observable.stream()
                .map(term -> new Summand(
                        term.coefficient(),
                        Objects.requireNonNull(term.monomial().renumbered(mode -> Arrays.binarySearch(modes, mode)))))
                .toList();
        double[][] rows = unitRows(modes);
        double[] values = new double[times.size()];
        double now = 0;
        for (int i = 0; i < values.length; i++) {
            values[i] = advance(rows, times.get(i) - now).expectation(local, Backend.plain());
            now = times.get(i);
        }
        return values;
    }

    /** The whole state at one time. */
    public Covariance at(double time) {
        return advance(unitRows(IntStream.range(0, state.modes()).toArray()), time);
    }

    /** R is real, so the rows of a mode's two Majoranas travel as the real and imaginary parts of one vector. */
    private double[][] unitRows(int[] modes) {
        double[][] rows = new double[modes.length][2 * free.size()];
        for (int j = 0; j < modes.length; j++) {
            rows[j][2 * modes[j]] = 1;
            rows[j][free.size() + 2 * modes[j] + 1] = 1;
        }
        return rows;
    }

    private Covariance advance(double[][] pairs, double time) {
        int n = free.size();
        double[][] rows = new double[2 * pairs.length][];
        for (int j = 0; j < pairs.length; j++) {
            free.evolve(pairs[j], -time);
            rows[2 * j] = Arrays.copyOfRange(pairs[j], 0, n);
            rows[2 * j + 1] = Arrays.copyOfRange(pairs[j], n, 2 * n);
        }
        double[][] gamma = new double[rows.length][rows.length];
        for (int b = 1; b < rows.length; b++) {
            double[] column = state.times(rows[b]);
            for (int a = 0; a < b; a++) {
                gamma[a][b] = dot(rows[a], column, n);
                gamma[b][a] = -gamma[a][b];
            }
        }
        return Covariance.of(gamma);
    }
}
