package dev.ettore.method;

import dev.ettore.result.Progress;
import java.util.function.DoubleSupplier;

/** Passes a solver's progress on, a few times a second. For the running thread. */
public final class Reporter {
    /** Chosen, as often enough for a progress bar. */
    private static final double INTERVAL_SECONDS = 0.1;

    private final Execution execution;
    private double due = Double.NEGATIVE_INFINITY;

    public Reporter(Execution execution) {
        this.execution = execution;
    }

    /** It may be called at any rate, and asks for the error only when a report is due. What is unknown is infinite. */
    public void report(DoubleSupplier error, double secondsLeft) {
        double now = execution.deadline().elapsed();
        if (now < due) return;
        due = now + INTERVAL_SECONDS;
        execution.listener().accept(new Progress(error.getAsDouble(), now, secondsLeft));
    }
}
