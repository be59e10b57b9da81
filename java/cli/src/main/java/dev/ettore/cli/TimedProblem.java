package dev.ettore.cli;

import dev.ettore.cli.input.Job;
import dev.ettore.cli.input.ProblemDocument;
import dev.ettore.cli.input.ProblemFile;
import dev.ettore.pool.Deadline;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A problem, and the deadline that has held since the command began to read it. */
record TimedProblem(ProblemFile file, Deadline deadline, Backstop backstop) {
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
        return new TimedProblem(file, reading, new Backstop(reading));
    }
}
