package dev.ettore.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Turns Ctrl-C and SIGTERM into a cancellation, so that a run can save and print what it has. */
final class Interruption {
    /** Set-up work such as a diagonalisation cannot be cancelled, and must not hold the process for long. */
    private static final int GRACE_SECONDS = 20;

    private static final CountDownLatch FINISHED = new CountDownLatch(1);
    private static volatile boolean watched;
    private static volatile boolean requested;
    private static volatile int status;

    private Interruption() {}

    /** Starts to watch for signals, and returns whether one has come. */
    static BooleanSupplier watch() {
        watched = true;
        return () -> requested;
    }

    private static void finish() {
        if (FINISHED.getCount() == 0 || !watched) return;
        requested = true;
        try {
            if (FINISHED.await(GRACE_SECONDS, TimeUnit.SECONDS))
                Runtime.getRuntime().halt(status);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Runs a command, and ends the process with its status. */
    static void runAndExit(java.util.function.IntSupplier command) {
        Runtime.getRuntime().addShutdownHook(new Thread(Interruption::finish));
        status = command.getAsInt();
        FINISHED.countDown();
        System.exit(status);
    }
}
