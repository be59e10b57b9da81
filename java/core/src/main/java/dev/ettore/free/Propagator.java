package dev.ettore.free;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.ProblemException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The rows of {@code e^{−ihs} W} at any time s of a span, for a fixed basis W. */
public interface Propagator {
    /** One worker's view, which holds what all rows at one time share. */
    interface Cursor {
        void seek(double time);

        /** Writes row x, of the padded length {@link Propagator#length()}. */
        void row(int x, double[] out);
    }

    /** The times that a run asks for, with 0 among them. */
    record Span(double earliest, double latest) {
        public static Span of(List<Double> times) {
            return new Span(Math.min(0, Collections.min(times)), Math.max(0, Collections.max(times)));
        }

        public double reach() {
            return Math.max(-earliest, latest);
        }

        public Span symmetric() {
            return new Span(-reach(), reach());
        }
    }

    int length();

    Cursor cursor();

    /** The multiplications that one row takes. */
    double rowCost();

    /** A bound on the Euclidean error of a row. */
    double rowError();

    /**
     * A table while that is small, and past that eigenvectors, whose cost does not depend on the time.
     *
     * @param basis rows of real and then imaginary parts, or null for the identity
     */
    static Propagator of(Hermitian h, double @Nullable [][] basis, Span span, Backend backend, Deadline deadline) {
        int n = backend.rows().padded(h.size());
        double[][] padded = new double[h.size()][2 * n];
        for (int x = 0; x < h.size(); x++) {
            if (basis == null) {
                padded[x][x] = 1;
            } else {
                System.arraycopy(basis[x], 0, padded[x], 0, h.size());
                System.arraycopy(basis[x], h.size(), padded[x], n, h.size());
            }
        }
        return isSpectral(h, span)
                ? new SpectralPropagator(h, padded, backend)
                : new TablePropagator(h, padded, span, backend.rows(), deadline);
    }

    /** Whether {@link #of} takes eigenvectors. It refuses a table that is past the limit. */
    static boolean isSpectral(Hermitian h, Span span) {
        double bytes = TablePropagator.bytes(h, span);
        double limit = 2.0 * (1L << 30);
        double allowed = Math.min(limit, Runtime.getRuntime().maxMemory() / 2.0);
        if ((h.size() <= 128 && bytes > Math.min(limit / 4, allowed)) || (h.size() <= 1024 && bytes > limit))
            return true;
        if (bytes <= allowed) return false;
        throw new ProblemException(
                "run.times",
                String.format(
                        Locale.ROOT,
                        "the light cone holds %d orbitals, whose propagator needs %.2f GiB; the limit is 2 GiB and half of the heap, here %.2f GiB",
                        h.size(),
                        bytes / (1L << 30),
                        allowed / (1L << 30)));
    }
}
