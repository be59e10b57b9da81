package dev.ettore.free;

import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.pool.Deadline;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** {@code U(t, s) = e^{−ih(t − s)}}, by Taylor steps. */
record ConstantDynamics(Hermitian h) implements FreeDynamics {
    @Override
    public int size() {
        return h.size();
    }

    @Override
    public double frequency() {
        return h.radius();
    }

    @Override
    public int entries() {
        return h.entries();
    }

    @Override
    public Optional<Hermitian> constant() {
        return Optional.of(h);
    }

    @Override
    public void evolve(double[] wave, double from, double duration, Deadline deadline) {
        h.evolve(wave, duration, deadline);
    }

    @Override
    public void evolve(
            double[][] rows, double from, double duration, double tolerance, RowKernel kernel, Deadline deadline) {
        h.evolve(rows, kernel.padded(h.size()), duration, tolerance, kernel, deadline);
    }

    /** The steps commute, so each time starts from the one before. */
    @Override
    public DoubleFunction<double[]> pulledBack(double[] wave, Deadline deadline) {
        double[] reached = {0};
        return time -> {
            h.evolve(wave, reached[0] - time, deadline);
            reached[0] = time;
            return wave;
        };
    }
}
