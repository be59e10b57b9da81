package dev.ettore.lattice.state;

import dev.ettore.numeric.dense.Pfaffian;
import dev.ettore.numeric.random.Moments;
import org.jspecify.annotations.Nullable;

/** Expectations in a Gaussian state as Pfaffians of Γ, gathered by degree into batches. */
final class WickExpectations implements Expectations {
    private static final int BATCH = 32;

    private final Covariance covariance;
    private final Pfaffian pfaffian;
    private final @Nullable Pending[] byDegree;
    private final double[] values = new double[BATCH];

    private static final class Pending {
        final int degree;
        final double[] packed;
        final double[] weights;
        int count;

        Pending(int degree) {
            this.degree = degree;
            weights = new double[degree > 64 ? 1 : BATCH];
            packed = new double[weights.length * Pfaffian.packedLength(degree, false)];
        }
    }

    WickExpectations(Covariance covariance, Pfaffian pfaffian) {
        this.covariance = covariance;
        this.pfaffian = pfaffian;
        byDegree = new Pending[covariance.modes() + 1];
    }

    /** {@code ⟨γ_S⟩ = i^{m mod 2} (−i)^m Pf Γ_S} at degree 2m. */
    static int sign(int degree) {
        return (degree & 4) == 0 ? 1 : -1;
    }

    @Override
    public void add(int[] indices, int degree, double weight, Moments out) {
        if (degree % 2 == 1) return;
        Pending pending = byDegree[degree / 2];
        if (pending == null) {
            pending = new Pending(degree);
            byDegree[degree / 2] = pending;
        }
        int next = pending.count * Pfaffian.packedLength(degree, false);
        for (int i = 0; i < degree; i++) {
            for (int j = i + 1; j < degree; j++) pending.packed[next++] = covariance.get(indices[i], indices[j]);
        }
        pending.weights[pending.count++] = weight * sign(degree);
        if (pending.count == pending.weights.length) evaluate(pending, out);
    }

    private void evaluate(Pending pending, Moments out) {
        pfaffian.batch(pending.degree, false, pending.count, pending.packed, values);
        for (int i = 0; i < pending.count; i++) out.add(pending.weights[i] * values[i]);
        pending.count = 0;
    }

    @Override
    public void flush(Moments out) {
        for (Pending pending : byDegree) if (pending != null && pending.count > 0) evaluate(pending, out);
    }

    @Override
    public void close() {
        pfaffian.close();
    }
}
