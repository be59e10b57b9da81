package dev.ettore.pool;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Says when a run must stop: it was cancelled, its thread was interrupted, or its time is up. */
public final class Deadline {
    private final long start = System.nanoTime();
    private final Thread caller = Thread.currentThread();
    private final double seconds;
    private final BooleanSupplier cancelled;

    public Deadline(double seconds, BooleanSupplier cancelled) {
        this.seconds = seconds;
        this.cancelled = cancelled;
    }

    public static Deadline never() {
        return new Deadline(Double.POSITIVE_INFINITY, () -> false);
    }

    public double elapsed() {
        return (System.nanoTime() - start) * 1e-9;
    }

    public boolean passed() {
        return wasCancelled() || elapsed() > seconds;
    }

    private boolean wasCancelled() {
        return cancelled.getAsBoolean() || caller.isInterrupted();
    }

    /** Leaves work that has no partial result. */
    public void check() {
        if (passed()) throw new CancellationException(reason());
    }

    /** Why the run stopped, and what to try. */
    public String reason() {
        return wasCancelled()
                ? "the run was stopped before it reached the target"
                : "time ran out; raise max_seconds, ask for a larger error, or shorten the time";
    }
}
