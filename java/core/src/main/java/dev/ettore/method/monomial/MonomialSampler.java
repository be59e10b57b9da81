package dev.ettore.method.monomial;

import dev.ettore.contour.propagator.Propagator;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.MonomialBatch;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.Expectations;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Cumulative;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.RandomStream;
import org.jspecify.annotations.Nullable;

/** One worker's walks for a {@link MonomialEstimator}. */
final class MonomialSampler implements Estimator.Sampler {
    private final MonomialEstimator system;
    private final Deadline deadline;
    private final Propagator.Cursor cursor;
    private final RandomStream random = new RandomStream(0);
    private final MonomialBatch product;
    private final double[] row;
    private final int[] indices;
    private int degree;
    /** The power of i in front of the ordered product that is being built. */
    private int power;

    private double weight;
    private @Nullable Expectations expectations;
    private double preparedTime = Double.NaN;

    MonomialSampler(MonomialEstimator system, Deadline deadline) {
        this.deadline = deadline;
        this.system = system;
        cursor = system.propagator.cursor();
        row = new double[2 * system.propagator.length()];
        indices = new int[system.commutators.length];
        product = new MonomialBatch(indices.length / 2, 1);
    }

    @Override
    public void sample(int observable, double time, int order, long stream, long from, int count, Moments out) {
        Expectations ending = endingAt(time);
        double origin = system.evolvesState() ? time : 0;
        MonomialEstimator.Choice terms = system.observables[observable];
        for (long index = from; index < from + count; index++) {
            random.reseed(RandomStream.derive(stream, index));
            weight = 1;
            start(draw(terms), time - origin);
            double s = time;
            for (int left = order; left > 0 && weight != 0; left--) {
                s *= Math.pow(random.uniform(), 1.0 / left);
                weight *= time / left;
                commute(s - origin);
            }
            if (weight != 0) ending.add(indices, degree, weight, out);
        }
        ending.flush(out);
    }

    private Expectations endingAt(double time) {
        if (expectations == null || time != preparedTime) {
            close();
            LocalState state = system.state;
            if (state instanceof Covariance gaussian)
                state = new FreeEvolution(system.free, gaussian).at(time, deadline);
            expectations = state.open(system.backend);
            preparedTime = time;
        }
        return expectations;
    }

    private int[] draw(MonomialEstimator.Choice choice) {
        int picked = Cumulative.pick(choice.sums, random.uniform());
        weight *= Math.copySign(Cumulative.total(choice.sums), choice.coefficients[picked]);
        return choice.monomials[picked];
    }

    private void start(int[] monomial, double time) {
        product.clear(0);
        power = Monomial.hermitianPower(monomial.length);
        cursor.seek(time);
        for (int a : monomial) append(time == 0 ? a : evolved(a));
        finish();
    }

    /** SampleNext: a draw from {@code i[τ_s V, ν]}, in which one Majorana of ν becomes {@code τ_s i[V, τ_−s γ]}. */
    private void commute(double s) {
        int chosen = (int) (random.uniform() * degree);
        weight *= degree;
        if (degree == 0) return;
        cursor.seek(-s);
        MonomialEstimator.Choice commutator = system.commutators[evolved(indices[chosen])];
        if (commutator.sums.length == 0) {
            weight = 0;
            return;
        }
        int[] replacement = draw(commutator);
        product.clear(0);
        power = Monomial.hermitianPower(degree) + Monomial.hermitianPower(replacement.length);
        cursor.seek(s);
        for (int i = 0; i < chosen; i++) append(indices[i]);
        for (int a : replacement) append(evolved(a));
        for (int i = chosen + 1; i < degree; i++) append(indices[i]);
        finish();
    }

    /** A draw from the free evolution of one Majorana, to the cursor's time. */
    private int evolved(int a) {
        cursor.row(a, row);
        double norm = rowNorm(row, indices.length);
        int b = pick(row, indices.length, random.uniform() * norm);
        weight *= Math.copySign(norm, row[b]);
        return b;
    }

    static double rowNorm(double[] row, int length) {
        double norm = 0;
        for (int b = 0; b < length; b++) norm += Math.abs(row[b]);
        return norm;
    }

    /** The entry at which the running sum of magnitudes passes {@code mass}. */
    static int pick(double[] row, int length, double mass) {
        int b = 0;
        for (double left = mass - Math.abs(row[0]); left >= 0 && b + 1 < length; left -= Math.abs(row[b])) b++;
        return b;
    }

    private void append(int index) {
        power += 2 * product.append(0, index);
    }

    /** The exact operator is Hermitian, so draws that end on an imaginary phase have zero mean, and count as 0. */
    private void finish() {
        degree = product.indices(0, indices);
        int phase = (power - Monomial.hermitianPower(degree)) & 3;
        weight *= phase % 2 == 1 ? 0 : 1 - phase;
    }

    @Override
    public void close() {
        if (expectations != null) expectations.close();
        expectations = null;
    }
}
