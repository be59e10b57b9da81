package dev.ettore.cli;

import dev.ettore.numeric.Backend;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.ValueLayout;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** Turns Ctrl-C and SIGTERM into a cancellation, so that a run can save and print what it has. */
final class Interruption {
    /** A command stops at once, but a slow disk may then keep it from saving. It must not hold the process for long. Chosen. */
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
            if (!FINISHED.await(GRACE_SECONDS, TimeUnit.SECONDS)) return;
            leaveLapack();
            Runtime.getRuntime().halt(status);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** An orderly exit would wait for a diagonalisation that a stop left behind, so the process then ends by {@code _exit}. */
    @SuppressWarnings("restricted")
    private static void leaveLapack() {
        if (!watched || !Backend.tuned().isLapackBusy()) return;
        Linker linker = Linker.nativeLinker();
        try {
            linker.downcallHandle(
                            linker.defaultLookup().findOrThrow("_exit"),
                            FunctionDescriptor.ofVoid(ValueLayout.JAVA_INT))
                    .invokeExact(status);
        } catch (Throwable unavailable) {
            // The orderly exit is slower, but as safe.
        }
    }

    /** Runs a command, and ends the process with its status. */
    static void runAndExit(IntSupplier command) {
        Runtime.getRuntime().addShutdownHook(new Thread(Interruption::finish));
        status = command.getAsInt();
        FINISHED.countDown();
        leaveLapack();
        System.exit(status);
    }
}
