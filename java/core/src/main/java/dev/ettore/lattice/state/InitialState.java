package dev.ettore.lattice.state;

import dev.ettore.numeric.pool.Deadline;

/** A checked state of the whole model, from which any region's state can be cut. It is not a mixture. */
public interface InitialState {
    /** The state on these increasing modes. A Gaussian state gives a {@link Covariance}. */
    LocalState on(int[] modes, Deadline deadline);

    /** An estimate of the error in an entry of its covariance on these modes. */
    default double error(int[] modes, Deadline deadline) {
        return 0;
    }

    /** By how much such an error is taken to show in an observable of norm 1. Each vertex brings two more lines. */
    static double errorGain(double lambdaT) {
        return 2 * (1 + lambdaT);
    }

    /** Whether it correlates different modes. */
    default boolean isCorrelated() {
        return true;
    }
}
