package dev.ettore.lattice.motion;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/** Order 0 of the series, to rounding: a Gaussian state under H₀ has the covariance {@code R Γ Rᵀ}, {@code R = e^{Kt}}. */
public final class FreeEvolution {
    /** The rows that share one pass over the state. It is chosen, and only speed depends on it. */
    private static final int BATCH = 8;

    private final FreeDynamics free;
    private final Covariance state;
    private final Waves waves;
    private final Translations cells;

    /** For the motion of the Majoranas, whose h is iK. */
    public FreeEvolution(FreeDynamics free, Covariance state) {
        this(free, state, Waves.NONE, Translations.none(state.modes()));
    }

    /** Observables may then hold these waves, as modes past the state's last. The translations are on the modes, and keep the motion. */
    public FreeEvolution(FreeDynamics free, Covariance state, Waves waves, Translations translations) {
        cells = free.constant().isPresent() ? translations : translations.on(free.size());
        this.waves = waves.majoranas();
        this.free = free;
        this.state = state;
    }

    public static double dot(double[] x, double[] y, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) sum += x[i] * y[i];
        return sum;
    }

    /** The expectation at each time. */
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
        List<List<Summand>> local =
                observables.stream().map(terms -> Summand.on(modes, terms)).toList();
        List<IntFunction<double[]>> rows = rows(modes, times, deadline);
        double[][] values = new double[observables.size()][times.size()];

        for (int t = 0; t < times.size(); t++) {
            Covariance evolved = covariance(rows, t, deadline);
            for (int o = 0; o < values.length; o++) values[o][t] = evolved.expectation(local.get(o), Backend.plain());
        }
        return values;
    }

    /** By Majorana of these modes, and then of the others at their own time: {@code ⟨γ_a γ_b⟩}. */
    public Complex[][] contractions(int[] modes, double time, int[] others, double otherTime, Deadline deadline) {
        int n = free.size();
        List<IntFunction<double[]>> pairs = new ArrayList<>(rows(modes, List.of(time), deadline));
        pairs.addAll(rows(others, List.of(otherTime), deadline));
        double[][] rows = unpaired(pairs, 0);
        Complex[][] contractions = new Complex[rows.length][rows.length];
        for (int b = 0; b < rows.length; b++) {
            double[] column = state.times(rows[b]);
            for (int a = 0; a < rows.length; a++)
                contractions[a][b] = new Complex(dot(rows[a], rows[b], n), -dot(rows[a], column, n));
        }
        return contractions;
    }

    /** The whole state at one time. */
    public Covariance at(double time, Deadline deadline) {
        return covariance(rows(IntStream.range(0, state.modes()).toArray(), List.of(time), deadline), 0, deadline);
    }

    /** R is real, so the rows of a mode's two Majoranas travel as the real and imaginary parts of one vector. */
    private List<IntFunction<double[]>> rows(int[] modes, List<Double> times, Deadline deadline) {
        Optional<RepeatingRows> repeating = RepeatingRows.of(free, cells, times, deadline);
        List<IntFunction<double[]>> pairs = new ArrayList<>();
        for (int mode : modes) {
            if (repeating.isPresent() && mode < state.modes())
                pairs.add(time -> repeating.get().pair(mode, time));
            else pairs.add(free.pulledBack(unitPair(mode), times, deadline));
        }
        return pairs;
    }

    private double[] unitPair(int mode) {
        int n = free.size();
        double[] pair = new double[2 * n];
        for (int part = 0; part < 2; part++) {
            int a = 2 * mode + part;
            if (a < n) pair[part * n + a] = 1;
            else System.arraycopy(waves.amplitudes().apply(a - n), 0, pair, part * n, n);
        }
        return pair;
    }

    private double[][] unpaired(List<IntFunction<double[]>> pairs, int time) {
        double[][] rows = new double[2 * pairs.size()][];
        for (int j = 0; j < pairs.size(); j++) {
            double[] pair = pairs.get(j).apply(time);
            rows[2 * j] = Arrays.copyOf(pair, free.size());
            rows[2 * j + 1] = Arrays.copyOfRange(pair, free.size(), pair.length);
        }
        return rows;
    }

    private Covariance covariance(List<IntFunction<double[]>> pairs, int time, Deadline deadline) {
        double[][] rows = unpaired(pairs, time);
        double[][] gamma = new double[rows.length][rows.length];
        double[][] columns = {};
        for (int b = 1; b < rows.length; b++) {
            if (b % BATCH == 1) {
                deadline.check();
                columns = state.times(Arrays.copyOfRange(rows, b, Math.min(b + BATCH, rows.length)));
            }
            double[] column = columns[(b - 1) % BATCH];
            for (int a = 0; a < b; a++) {
                gamma[a][b] = dot(rows[a], column, free.size());
                gamma[b][a] = -gamma[a][b];
            }
        }
        return Covariance.of(gamma);
    }
}
