package dev.ettore.free;

import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.pool.Deadline;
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
    public double[] expectations(List<Summand> observable, List<Double> times, Deadline deadline) {
        return expectationsOfAll(List.of(observable), times, deadline)[0];
    }

    /** By observable and time. */
    public double[][] expectationsOfAll(List<List<Summand>> observables, List<Double> times, Deadline deadline) {
        int[] modes = observables.stream()
                .flatMap(List::stream)
                .flatMapToInt(term -> term.monomial().modes())
                .distinct()
                .sorted()
                .toArray();
        List<List<Summand>> local = observables.stream()
                .map(terms -> terms.stream()
                        .map(term -> new Summand(
                                term.coefficient(),
                                Objects.requireNonNull(
                                        term.monomial().renumbered(mode -> Arrays.binarySearch(modes, mode)))))
                        .toList())
                .toList();
        double[][] rows = unitRows(modes);
        double[][] values = new double[observables.size()][times.size()];
        double now = 0;
        for (int t = 0; t < times.size(); t++) {
            Covariance evolved = advance(rows, times.get(t) - now, deadline);
            for (int o = 0; o < values.length; o++) values[o][t] = evolved.expectation(local.get(o), Backend.plain());
            now = times.get(t);
        }
        return values;
    }

    /** The whole state at one time. */
    public Covariance at(double time, Deadline deadline) {
        return advance(unitRows(IntStream.range(0, state.modes()).toArray()), time, deadline);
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

    private Covariance advance(double[][] pairs, double time, Deadline deadline) {
        int n = free.size();
        double[][] rows = new double[2 * pairs.length][];
        for (int j = 0; j < pairs.length; j++) {
            free.evolve(pairs[j], -time, deadline);
            rows[2 * j] = Arrays.copyOfRange(pairs[j], 0, n);
            rows[2 * j + 1] = Arrays.copyOfRange(pairs[j], n, 2 * n);
        }
        double[][] gamma = new double[rows.length][rows.length];
        for (int b = 1; b < rows.length; b++) {
            if (b % 8 == 1) deadline.check();
            double[] column = state.times(rows[b]);
            for (int a = 0; a < b; a++) {
                gamma[a][b] = dot(rows[a], column, n);
                gamma[b][a] = -gamma[a][b];
            }
        }
        return Covariance.of(gamma);
    }
}
