package dev.ettore.method.sampling;

import dev.ettore.numeric.pool.Deadline;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * One worker's sampler, kept off the cache lines that other workers read. Buffers made on the worker's own thread lie
 * apart from theirs, but a garbage collection packs them all together, so the sampler is opened anew after each one.
 */
final class WorkerSampler implements AutoCloseable {
    private final Estimator estimator;
    private final Deadline deadline;
    private Estimator.@Nullable Sampler sampler;

    /** Nothing else holds its object, so the next collection clears it. */
    private WeakReference<Object> unmoved = new WeakReference<>(new Object());

    WorkerSampler(Estimator estimator, Deadline deadline) {
        this.deadline = deadline;
        this.estimator = estimator;
    }

    /** To be called on the worker's thread. */
    Estimator.Sampler get() {
        if (sampler == null || unmoved.refersTo(null)) {
            close();
            unmoved = new WeakReference<>(new Object());
            sampler = estimator.open(deadline);
        }
        return sampler;
    }

    @Override
    public void close() {
        if (sampler != null) sampler.close();
        sampler = null;
    }
}
