package dev.ettore.method.sampling;

import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.numeric.random.Moments;
import java.util.List;
import java.util.Optional;

/** Unbiased samples of the terms {@code T_k} of the series, for each observable of one system. Shared by all workers. */
public interface Estimator {
    /** One worker's buffers. */
    interface Sampler extends AutoCloseable {
        /**
         * Adds samples {@code from} to {@code from + count} of a stream to {@code out}, without allocating once it is
         * warm. The count is a multiple of {@link Lanes#LANES}.
         */
        void sample(int observable, double time, int order, long stream, long from, int count, Moments out);

        /** The same samples for several observables of one {@link #family}, which must increase. */
        default void sample(
                int[] observables, double time, int order, long stream, long from, int count, Moments[] out) {
            for (int m = 0; m < observables.length; m++)
                sample(observables[m], time, order, stream, from, count, out[m]);
        }

        @Override
        default void close() {}
    }

    /** A term found without sampling. */
    record Integral(double value, double error) {}

    /** A new sampler, which the caller closes. It gives up, by an exception, what it is doing when the deadline passes. */
    Sampler open(Deadline deadline);

    /** {@code T_0} at each time, or nothing if it has to be sampled. */
    Optional<double[]> free(int observable, List<Double> times, Deadline deadline);

    /** Whether every order above 0 is known to vanish. */
    boolean isFree(int observable);

    /** The work of one sample, in operations: a measure that is the same on every machine, unlike the clock. */
    double cost(int observable, int order);

    /** Whether samples that all vanish show that the term does. They do not if a sample is seldom anything but zero. */
    boolean isSmooth();

    /** The fastest phase that one particle gains in unit time. */
    double frequency();

    /** How long the interaction has acted by this time, counted at its full strength. */
    default double exposure(int observable, double time) {
        return Math.abs(time);
    }

    /** The times at which an observable's curve may have a kink. */
    default List<Double> kinks(int observable) {
        return List.of();
    }

    /** The observables, in order, whose samples are drawn from one stream, and cost less together than apart. */
    default int[] family(int observable) {
        return new int[] {observable};
    }

    /** The root of the work that a given error takes, roughly and up to a common factor. It is infinite where it is not known. */
    default double effort(int observable) {
        return Double.POSITIVE_INFINITY;
    }

    /** The work of {@link #integrate}, which is infinite where it cannot be used. */
    default double integralCost(int observable, double time, int order, double tolerance) {
        return Double.POSITIVE_INFINITY;
    }

    /** A low order by quadrature. Its error may come out above the tolerance. */
    default Integral integrate(int observable, double time, int order, double tolerance, Pool pool, Deadline deadline) {
        return new Integral(0, Double.POSITIVE_INFINITY);
    }
}
