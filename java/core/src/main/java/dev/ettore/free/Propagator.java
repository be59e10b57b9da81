package dev.ettore.free;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.SchurKernel;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.ProblemException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The rows of {@code e^{−ihs} W} at any time s of a span, for a fixed basis W. */
public interface Propagator {
    /** Up to this size, a row from eigenvectors costs less than one from a table that is not in the cache. */
    int FEW_ORBITALS = 128;
    /** One worker's view, which holds what all rows at one time share. */
    interface Cursor {
        void seek(double time);

        /** Writes row x, of the padded length {@link Propagator#length()}. */
        void row(int x, double[] out);
    }

    /** The same with a time and a row of its own in each lane. Element m of the result is the run of lanes at {@code m × width}. */
    interface Lanes {
        void seek(double[] times);

        /** A negative index gives a row of zeros. */
        void rows(int[] indices, double[] out);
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

    /** The width is 1 or {@link SchurKernel#LANES}. */
    default Lanes lanes(int width) {
        return new CursorLanes(this, width);
    }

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
        requireWithinLimit(h, span);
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
                ? new SpectralPropagator(h, padded, backend, deadline)
                : new TablePropagator(h, padded, span, backend.rows(), deadline);
    }

    /** Whether {@link #of} takes eigenvectors: for few orbitals once a table outgrows the cache, and for more at its limit. */
    static boolean isSpectral(Hermitian h, Span span) {
        double bytes = TablePropagator.bytes(h, span);
        return (h.size() <= FEW_ORBITALS && bytes > 32 << 20)
                || (h.size() <= 1024 && bytes > TablePropagator.MAX_BYTES);
    }

    /** Refuses a propagator that would need too much memory. */
    static void requireWithinLimit(Hermitian h, Span span) {
        if (!isSpectral(h, span)) requireHeap(h, TablePropagator.bytes(h, span));
    }

    /** Refuses tables of this size for h, if they are past the limit. */
    static void requireHeap(Hermitian h, double bytes) {
        double allowed =
                Math.min(TablePropagator.MAX_BYTES, Runtime.getRuntime().maxMemory() / 2.0);
        if (bytes <= allowed) return;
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
