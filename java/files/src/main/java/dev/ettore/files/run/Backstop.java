package dev.ettore.files.run;

import dev.ettore.numeric.pool.Deadline;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Supplier;

/**
 * Ends a command's computation in time, whatever it is doing. The engine looks at the clock itself, and then returns what it knows. Work that
 * fails to is left behind here, and the command ends with the checkpoint that it last saved.
 */
public final class Backstop {
    /** After the stop, as chosen. The rest of the 2 s that are promised is for the start and the end of the process; {@code ci/check-stops} checks it. */
    private static final double SECONDS = 1.35;

    private final Deadline deadline;

    /** The time that saves have taken since the stop. */
    private final DoubleAdder excused = new DoubleAdder();

    /** A save holds it, and so does the backstop once it has given up: work that is left behind must save nothing. */
    private final Semaphore turn = new Semaphore(1);

    public Backstop(Deadline deadline) {
        this.deadline = deadline;
    }

    /** Throws {@link CancellationException} if it leaves the work behind. */
    public <T> T run(Supplier<T> work) {
        return deadline.await(
                work,
                () -> deadline.withGrace(SECONDS + excused.sum()).passed() && turn.tryAcquire(),
                "time ran out in a step that has no partial result; raise max_seconds");
    }

    /** For a save within the computation, which must not be cut short. */
    public void excusing(Runnable save) {
        if (!turn.tryAcquire()) return;
        double start = deadline.elapsed();
        try {
            save.run();
        } finally {
            if (deadline.passed()) excused.add(deadline.elapsed() - start);
            turn.release();
        }
    }
}
