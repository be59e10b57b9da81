package dev.ettore.cli;

import dev.ettore.pool.Deadline;
import java.util.function.Supplier;

/**
 * Ends a command's computation in time, whatever it is doing. The engine looks at the clock itself, and then returns what it knows. Work that
 * fails to is left behind here, and the command ends with the checkpoint that it last saved.
 */
final class Backstop {
    /** After the stop. The rest of the 2 s that are promised is for the start and the end of the process. */
    private static final double SECONDS = 1.35;

    private final Deadline deadline;

    /** The time that saves have taken since the stop, which is infinite during one. */
    private volatile double excused;

    Backstop(Deadline deadline) {
        this.deadline = deadline;
    }

    /** @throws CancellationException if it was left behind */
    <T> T run(Supplier<T> work) {
        return deadline.await(
                work,
                () -> deadline.withGrace(SECONDS + excused).passed(),
                "time ran out in a step that has no partial result; raise max_seconds");
    }

    /** For a save within the computation, which must not be cut short. */
    void excusing(Runnable save) {
        double before = excused;
        double start = deadline.elapsed();
        excused = Double.POSITIVE_INFINITY;
        try {
            save.run();
        } finally {
            excused = before + (deadline.passed() ? deadline.elapsed() - start : 0);
        }
    }
}
