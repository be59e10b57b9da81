package dev.ettore.lattice.motion;

import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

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

    /** The steps commute, so each time starts from the one before. */
    @Override
    public IntFunction<double[]> pulledBack(double[] wave, List<Double> times, Deadline deadline) {
        double[] reached = {0};
        return index -> {
            h.evolve(wave, reached[0] - times.get(index), deadline);
            reached[0] = times.get(index);
            return wave;
        };
    }
}
