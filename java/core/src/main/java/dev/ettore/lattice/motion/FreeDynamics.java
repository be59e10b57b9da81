package dev.ettore.lattice.motion;

import dev.ettore.lattice.hamiltonian.DrivenMatrix;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The motion of one particle under H₀: {@code i dU/dt = h U}. Everything that evolves freely goes through this interface.
 * A wave is {@link #size} real parts and then as many imaginary ones.
 */
public interface FreeDynamics {
    static FreeDynamics of(Hermitian h) {
        return new ConstantDynamics(h);
    }

    static FreeDynamics of(DrivenMatrix h) {
        return h.isConstant() ? of(h.constant()) : new DrivenDynamics(h);
    }

    int size();

    /** At least the largest ℓ₁ norm of a row of h at any time, and so the fastest phase that a wave can gain. */
    double frequency();

    /** The entries of h that are not zero. */
    int entries();

    /** h, if it does not change. Eigenvectors and other shortcuts need that. */
    Optional<Hermitian> constant();

    /** {@code wave ← U(from + duration, from) wave}, to rounding. */
    void evolve(double[] wave, double from, double duration, Deadline deadline);

    /** {@code U(t, 0)† wave} at these times, to be asked for in order. It takes over the wave, and each answer holds until the next. */
    IntFunction<double[]> pulledBack(double[] wave, List<Double> times, Deadline deadline);
}
