package dev.ettore.free;

import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.pool.Deadline;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * The motion of one particle under H₀: {@code i dU/dt = h U}. Everything that evolves freely goes through this interface.
 * A wave is {@link #size} real parts and then as many imaginary ones.
 */
public interface FreeDynamics {
    static FreeDynamics of(Hermitian h) {
        return new ConstantDynamics(h);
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

    /** The same for each column of a matrix, given by rows of the kernel's padded length. */
    void evolve(double[][] rows, double from, double duration, double tolerance, RowKernel kernel, Deadline deadline);

    /** {@code t ↦ U(t, 0)† wave}. It takes over the wave, and each answer holds until the next is asked for. */
    DoubleFunction<double[]> pulledBack(double[] wave, Deadline deadline);
}
