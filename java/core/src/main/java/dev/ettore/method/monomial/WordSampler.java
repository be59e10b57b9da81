package dev.ettore.method.monomial;

import dev.ettore.contour.propagator.Propagator;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.dense.Pfaffian;
import dev.ettore.numeric.random.Cumulative;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Settings;
import java.util.Arrays;

/**
 * The walk of a {@link MonomialEstimator} without its noisiest draws. It carries a word: a product of Majoranas, each
 * evolved to a time of its own. A vertex turns one of them into three, and Wick's theorem gives the last word's expectation.
 * So a vertex costs one draw from the propagator, where a monomial needs four.
 */
final class WordSampler implements Estimator.Sampler {
    private final MonomialEstimator system;
    private final Covariance state;
    private final Propagator.Cursor cursor;
    private final Pfaffian pfaffian;
    private final RandomStream random = new RandomStream(0);
    private final int majoranas;

    /** By factor of the word: its Majorana, its time, and its row of the propagator. */
    private final int[] factors;

    private final double[] times;
    private final double[][] rows;

    private final double[] column;
    private final double[] contractions;
    private final double[] expectation = new double[2];
    private int length;

    /** The power of i in front of the word. */
    private int power;

    private double weight;

    WordSampler(MonomialEstimator system, Covariance state) {
        this.system = system;
        this.state = state;
        cursor = system.propagator.cursor();
        pfaffian = system.backend.pfaffian();
        majoranas = 2 * state.modes();
        int longest = 2 * Settings.MAX_ORDER
                + Arrays.stream(system.observables)
                        .mapToInt(terms -> terms.longest)
                        .max()
                        .orElse(0);
        factors = new int[longest];
        times = new double[longest];
        rows = new double[longest][2 * system.propagator.length()];
        column = new double[majoranas];
        contractions = new double[Pfaffian.packedLength(longest, true)];
    }

    @Override
    public void sample(int observable, double time, int order, long stream, long from, int count, Moments out) {
        for (long index = from; index < from + count; index++) {
            random.reseed(RandomStream.derive(stream, index));
            weight = 1;
            power = 0;
            length = 1;
            replace(0, system.observables[observable], time);
            double s = time;
            for (int left = order; left > 0 && weight != 0; left--) {
                s *= Math.pow(random.uniform(), 1.0 / left);
                weight *= time / left;
                commute(s);
            }
            if (weight != 0) out.add(weight * expectation());
        }
    }

    /** By Leibniz's rule, and {@code γ_a(u) = Σ_b R_ab(u − s) γ_b(s)}. */
    private void commute(double s) {
        int chosen = (int) (random.uniform() * length);
        double[] row = rows[0];
        cursor.seek(times[chosen] - s);
        cursor.row(factors[chosen], row);
        double norm = MonomialSampler.rowNorm(row, majoranas);
        int b = MonomialSampler.pick(row, majoranas, random.uniform() * norm);
        weight *= system.commutators[b].sums.length == 0 ? 0 : length * Math.copySign(norm, row[b]);
        if (weight != 0) replace(chosen, system.commutators[b], s);
    }

    /** Puts a term drawn from a polynomial at this time in the place of one factor. */
    private void replace(int position, MonomialEstimator.Choice choice, double time) {
        int picked = Cumulative.pick(choice.sums, random.uniform());
        int[] monomial = choice.monomials[picked];
        weight *= Math.copySign(Cumulative.total(choice.sums), choice.coefficients[picked]);
        power += Monomial.hermitianPower(monomial.length);
        System.arraycopy(factors, position + 1, factors, position + monomial.length, length - position - 1);
        System.arraycopy(times, position + 1, times, position + monomial.length, length - position - 1);
        System.arraycopy(monomial, 0, factors, position, monomial.length);
        Arrays.fill(times, position, position + monomial.length, time);
        length += monomial.length - 1;
    }

    /** The real part, from the Pfaffian of {@code ⟨(x·γ)(y·γ)⟩ = x·y − i x·Γy}. */
    private double expectation() {
        for (int i = 0; i < length; i++) {
            cursor.seek(times[i]);
            cursor.row(factors[i], rows[i]);
        }
        int next = 0;
        for (int i = 0; i + 1 < length; i++) {
            state.times(rows[i], column);
            for (int j = i + 1; j < length; j++) {
                contractions[next++] = FreeEvolution.dot(rows[i], rows[j], majoranas);
                contractions[next++] = FreeEvolution.dot(column, rows[j], majoranas);
            }
        }
        pfaffian.batch(length, true, 1, contractions, expectation);
        double turned = power % 2 == 0 ? expectation[0] : -expectation[1];
        return (power & 2) == 0 ? turned : -turned;
    }

    @Override
    public void close() {
        pfaffian.close();
    }
}
