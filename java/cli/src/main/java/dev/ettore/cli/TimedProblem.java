package dev.ettore.cli;

import dev.ettore.files.ProblemFile;
import dev.ettore.files.tables.Job;
import dev.ettore.files.tables.ProblemDocument;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Observable;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A problem, and the deadline that has held since the command began to read it. */
record TimedProblem(ProblemFile file, Deadline deadline, Backstop backstop) {
    /** A run stops this much sooner for each result, which has yet to be put together and written. */
    private static final double SECONDS_PER_RESULT = 2e-5;

    /** The share of the limit that this may take. */
    private static final double MOST_FOR_OUTPUT = 0.75;

    /** Every command computes through this, so that it ends in time, and its refusals name their place in the file. */
    <T> T compute(Supplier<T> work) {
        return file.located(() -> backstop.run(work));
    }

    /** The limit is in the problem file, so it takes hold before the larger files that this names are read. */
    static TimedProblem load(Job job, Console console) {
        TimedProblem timed = load(job, Interruption.watch());
        timed.file.notes().forEach(console::note);
        timed.file.warnings().forEach(console::warn);
        return timed;
    }

    static TimedProblem load(Job job, BooleanSupplier signalled) {
        long start = System.nanoTime();
        Deadline reading = new Deadline(start, Double.POSITIVE_INFINITY, signalled);
        ProblemFile file;
        try {
            ProblemDocument document = reading.withGrace().await(() -> ProblemDocument.read(job));
            reading = new Deadline(start, document.maxSeconds(), signalled);
            file = reading.withGrace().await(() -> new ProblemFile(document));
        } catch (CancellationException stopped) {
            throw new CancellationException(
                    reading.reason("time ran out while the files were read; raise max_seconds"));
        }
        double forOutput = Math.min(
                SECONDS_PER_RESULT * results(file),
                MOST_FOR_OUTPUT * file.settings().maxSeconds());
        return new TimedProblem(file, reading.within(reading.secondsLeft() - forOutput), new Backstop(reading));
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
