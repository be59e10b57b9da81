package dev.ettore.numeric.pool;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** Says when a run must stop: it was cancelled, its thread was interrupted, or its time is up. */
public final class Deadline {
    public static final String TOO_SHORT =
            "time ran out; raise max_seconds, ask for a larger error, or shorten the time";

    /** How long {@link #withGrace} goes on after a stop. Chosen; {@code ci/check-stops} checks that stops stay prompt. */
    public static final double GRACE_SECONDS = 0.7;

    private static final long POLL_MILLISECONDS = 20;

    private final long start;

    private final double seconds;
    private final double grace;
    private final BooleanSupplier cancelled;

    /** When a cancellation was first seen. */
    private volatile double cancelledAt = Double.POSITIVE_INFINITY;

    public Deadline(double seconds, BooleanSupplier cancelled) {
        this(System.nanoTime(), seconds, cancelled);
    }

    /** For a clock that started earlier, at this {@link System#nanoTime}. */
    public Deadline(long start, double seconds, BooleanSupplier cancelled) {
        this(start, seconds, orInterrupted(cancelled, Thread.currentThread()), 0);
    }

    private Deadline(long start, double seconds, BooleanSupplier cancelled, double grace) {
        this.start = start;
        this.seconds = seconds;
        this.cancelled = cancelled;
        this.grace = grace;
    }

    private static BooleanSupplier orInterrupted(BooleanSupplier cancelled, Thread caller) {
        return () -> cancelled.getAsBoolean() || caller.isInterrupted();
    }

    /** One that only an interrupt of this thread ends. */
    public static Deadline never() {
        return new Deadline(Double.POSITIVE_INFINITY, () -> false);
    }

    /** One that nothing ends, for the short work that follows a stop. */
    public static Deadline none() {
        return new Deadline(System.nanoTime(), Double.POSITIVE_INFINITY, () -> false, 0);
    }

    /** This deadline on the same clock, but at most so many seconds from now. */
    public Deadline within(double more) {
        return new Deadline(start, Math.min(seconds, elapsed() + more), this::wasCancelled, 0);
    }

    /** This deadline on the same clock, with one more way to be cancelled. */
    public Deadline orWhen(BooleanSupplier also) {
        return new Deadline(start, seconds, () -> wasCancelled() || also.getAsBoolean(), 0);
    }

    /** A deadline that passes a little after this one, for work without which a stopped run could report nothing. */
    public Deadline withGrace() {
        return withGrace(GRACE_SECONDS);
    }

    public Deadline withGrace(double more) {
        Deadline later = new Deadline(start, seconds, this::wasCancelled, more);
        later.cancelledAt = cancelledAt;
        return later;
    }

    public double elapsed() {
        return (System.nanoTime() - start) * 1e-9;
    }

    public double secondsLeft() {
        return seconds - elapsed();
    }

    public boolean passed() {
        double stop = wasCancelled() ? Math.min(seconds, cancelledAt) : seconds;
        return elapsed() >= stop + grace;
    }

    public boolean wasCancelled() {
        if (!cancelled.getAsBoolean()) return false;
        if (Double.isInfinite(cancelledAt)) cancelledAt = elapsed();
        return true;
    }

    /** Leaves work that has no partial result. */
    public void check() {
        if (passed()) throw new CancellationException(reason());
    }

    /**
     * Runs work that cannot look at the clock on a thread of its own. If the deadline passes first, that thread is
     * interrupted and left behind.
     */
    public <T> T await(Supplier<T> work) {
        check();
        return await(work, this::passed, TOO_SHORT);
    }

    /** The same, until {@code givesUp} says so, and with this reason if it was not cancelled. */
    public <T> T await(Supplier<T> work, BooleanSupplier givesUp, String whenLate) {
        FutureTask<T> task = new FutureTask<>(work::get);
        Thread helper = Thread.ofPlatform().daemon().name("ettore-awaited").start(task);
        try {
            while (!helper.join(Duration.ofMillis(POLL_MILLISECONDS))) {
                if (givesUp.getAsBoolean() && task.cancel(true)) throw new CancellationException(reason(whenLate));
            }
        } catch (InterruptedException e) {
            task.cancel(true);
            Thread.currentThread().interrupt();
            throw new CancellationException(reason());
        }
        if (task.state() == Future.State.FAILED) Pool.rethrow(task.exceptionNow());
        return task.resultNow();
    }

    /**
     * For work that a run can do without: its result, unless that takes more than {@code most} seconds, or ends more than {@code late} after this deadline. The
     * work is given the deadline that it must keep.
     */
    public <T> Optional<T> aside(double most, double late, Function<Deadline, T> work) {
        Deadline end = new Deadline(start, Math.min(seconds, elapsed() + most - late), this::wasCancelled, late);
        end.cancelledAt = cancelledAt;
        try {
            return Optional.of(end.await(() -> work.apply(end))).filter(_ -> !end.passed());
        } catch (CancellationException stopped) {
            return Optional.empty();
        }
    }

    /** Why the run stopped, and what to try. */
    public String reason() {
        return reason(TOO_SHORT);
    }

    /** The same, for a caller that knows better why the time was too short. */
    public String reason(String whenLate) {
        return wasCancelled() ? "the run was stopped before it reached the target" : whenLate;
    }
}
