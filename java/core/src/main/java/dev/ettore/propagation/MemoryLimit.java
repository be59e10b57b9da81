package dev.ettore.propagation;

/** The bytes that an evolved operator may take. */
public record MemoryLimit(long bytes) {
    /** Thrown when an operator outgrows the limit. */
    public static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        Exceeded(long bytes, long terms) {
            super("the operator reached the memory limit of " + (bytes >> 20) + " MiB at " + terms
                    + " terms; raise max_mebibytes and the heap, ask for a larger error, or shorten the time");
        }
    }

    public static MemoryLimit ofMebibytes(long mebibytes) {
        return new MemoryLimit(Math.min(mebibytes << 20, Runtime.getRuntime().maxMemory() / 2));
    }

    void check(long used, long terms) {
        if (used > bytes) throw new Exceeded(bytes, terms);
    }
}
