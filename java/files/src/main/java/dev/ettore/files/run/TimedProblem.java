package dev.ettore.files.run;

import dev.ettore.files.ProblemFile;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Observable;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A problem, and a deadline that counts the time in which it was read. */
public record TimedProblem(ProblemFile file, Deadline deadline, Backstop backstop) {
    /** A run stops this much sooner for each result, which has yet to be put together and written. {@code ci/check-stops} checks this choice. */
    private static final double SECONDS_PER_RESULT = 2e-5;
    /** The share of the limit that this may take, which is chosen. */
    private static final double MOST_FOR_OUTPUT = 0.75;

    /** Starts the clock. */
    public static TimedProblem of(ProblemFile file, BooleanSupplier cancelled) {
        double limit = file.settings().maxSeconds();
        Deadline whole = new Deadline(System.nanoTime() - (long) (1e9 * file.readingSeconds()), limit, cancelled);
        double forOutput = Math.min(SECONDS_PER_RESULT * results(file), MOST_FOR_OUTPUT * limit);
        return new TimedProblem(file, whole.within(whole.secondsLeft() - forOutput), new Backstop(whole));
    }

    /** Every command computes through this, so that it ends in time, and its refusals name their place in the file. */
    public <T> T compute(Supplier<T> work) {
        return file.located(() -> backstop.run(work));
    }

    private static double results(ProblemFile file) {
        return file.problem().observables().values().stream()
                        .mapToDouble(observable -> observable instanceof Observable.Spectrum spectrum
                                ? spectrum.frequencies().size()
                                : 1)
                        .sum()
                * file.settings().times().size()
                * Math.max(1, file.settings().couplings().size());
    }
}
