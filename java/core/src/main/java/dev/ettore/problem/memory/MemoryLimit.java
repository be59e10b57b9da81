package dev.ettore.problem.memory;

import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import java.util.Locale;

/**
 * The bytes of {@code max_mebibytes}. Every choice that can change a digit goes by this limit alone. The heap differs from machine to
 * machine, so it only ever decides whether a run is refused.
 */
public record MemoryLimit(long bytes) {
    private static final double MEBIBYTE = 1 << 20;

    /** Thrown when an evolved operator outgrows the limit. */
    public static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        Exceeded(long bytes, long terms) {
            super("the operator reached the memory limit of " + (bytes >> 20) + " MiB at " + terms
                    + " terms; raise max_mebibytes and the heap, ask for a larger error, or shorten the time");
        }
    }

    public static MemoryLimit of(Settings settings) {
        return new MemoryLimit(settings.maxMebibytes() << 20);
    }

    /** What one kind of table may take, where a slower way needs less. A run can hold four kinds. */
    public double forTables() {
        return Math.min(bytes / 4.0, 1 << 30);
    }

    /** For an operator that grows, and whose earlier results stand if it is stopped. */
    public void check(long used, long terms) {
        if (used > bytes) throw new Exceeded(bytes, terms);
        requireHeap((double) used, "the evolved operator");
    }

    /** Refuses what is past this limit or the heap. {@code what} is such as "the method kinetic". */
    public void require(double needed, String what) {
        if (needed > bytes)
            throw new ProblemException(
                    Keys.MAX_MEBIBYTES,
                    String.format(
                            Locale.ROOT,
                            "%s needs about %.0f MiB here, and %d are allowed; raise max_mebibytes, with a heap twice as large, or take fewer sites or a shorter time",
                            what,
                            Math.ceil(needed / MEBIBYTE),
                            bytes >> 20));
        requireHeap(needed, what);
    }

    /** Half of the heap is left for the rest of the run, and for the collector. */
    public static void requireHeap(double needed, String what) {
        if (needed > heap() / 2)
            throw tooSmallAHeap(String.format(
                    Locale.ROOT,
                    "%s needs about %.0f MiB, which is more than half of",
                    what,
                    Math.ceil(needed / MEBIBYTE)));
    }

    /** In place of an {@link OutOfMemoryError}. */
    public static ProblemException heapIsFull() {
        return tooSmallAHeap("the run does not fit");
    }

    private static ProblemException tooSmallAHeap(String start) {
        return new ProblemException(
                Keys.MAX_MEBIBYTES,
                String.format(
                        Locale.ROOT,
                        "%s the heap of %.0f MiB; raise the heap, as by ETTORE_JAVA_OPTS=-Xmx16g, lower max_mebibytes, or shrink the problem",
                        start,
                        heap() / MEBIBYTE));
    }

    /** Beside those refusals, only a cache may go by it. */
    public static double heap() {
        return (double) Runtime.getRuntime().maxMemory();
    }
}
