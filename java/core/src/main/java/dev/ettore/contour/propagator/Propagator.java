package dev.ettore.contour.propagator;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.motion.DrivenDynamics;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The rows of {@code U(s, 0) W} at any time s of a span, for a fixed basis W. */
public abstract sealed class Propagator permits TablePropagator, PatchPropagator, SpectralPropagator, WavePropagator {
    /**
     * Up to this size, a row from eigenvectors costs less than one from a table that outgrows the cache. Up to the second, eigenvectors
     * stand in for a table past its limit. All are chosen, and only speed and memory depend on them.
     */
    public static final int FEW_ORBITALS = 128;

    private static final int MOST_SPECTRAL = 1024;
    private static final double CACHE_BYTES = 32 << 20;
    private static final double MAX_BYTES = 2L << 30;

    /** One worker's view, which holds what all rows at one time share. */
    public interface Cursor {
        void seek(double time);

        /** Writes row x, of the padded length {@link Propagator#length()}. */
        void row(int x, double[] out);
    }

    /** The same with a time and a row of its own in each lane. Element m of the result is the run of lanes at {@code m × width}. */
    public interface Batch {
        void seek(double[] times);

        /** A negative index gives a row of zeros. */
        void rows(int[] indices, double[] out);
    }

    /** The padded length of a row. */
    final int n;

    private final double rowCost;
    private final double rowError;

    Propagator(int n, double rowCost, double rowError) {
        this.n = n;
        this.rowCost = rowCost;
        this.rowError = rowError;
    }

    public int length() {
        return n;
    }

    public abstract Cursor cursor();

    /** The width is 1 or {@link Lanes#LANES}. */
    public Batch batch(int width) {
        return new CursorLanes(this, width);
    }

    /** The multiplications that one row takes. */
    public double rowCost() {
        return rowCost;
    }

    /** A bound on the Euclidean error of a cursor's row. */
    public double rowError() {
        return rowError;
    }

    /**
     * A table while that is small, and past that eigenvectors, whose cost does not depend on the time.
     *
     * @param basis rows of real and then imaginary parts, or null for the identity
     */
    public static Propagator of(
            FreeDynamics h, double @Nullable [][] basis, Span span, Backend backend, Deadline deadline) {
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
        if (h instanceof DrivenDynamics driven) return new PatchPropagator(driven, padded, span, backend, deadline);
        return isSpectral(h, span)
                ? new SpectralPropagator(h.constant().orElseThrow(), padded, backend, deadline)
                : new TablePropagator(h, padded, span, backend.rows(), deadline);
    }

    /** Whether {@link #of} takes eigenvectors: for few orbitals once a table outgrows the cache, and for more at its limit. */
    public static boolean isSpectral(FreeDynamics h, Span span) {
        double bytes = TablePropagator.bytes(h, span);
        return h.constant().isPresent()
                && ((h.size() <= FEW_ORBITALS && bytes > CACHE_BYTES)
                        || (h.size() <= MOST_SPECTRAL && bytes > MAX_BYTES));
    }

    /** Refuses a propagator that would need too much memory. */
    public static void requireWithinLimit(FreeDynamics h, Span span) {
        if (!isSpectral(h, span)) requireHeap(h, TablePropagator.bytes(h, span));
    }

    /** Refuses tables of this size for h, if they are past the limit. */
    static void requireHeap(FreeDynamics h, double bytes) {
        if (bytes > MAX_BYTES)
            throw new ProblemException(
                    Keys.TIMES,
                    String.format(
                            Locale.ROOT,
                            "the light cone holds %d orbitals, whose propagator needs %.2f GiB; the limit is 2 GiB",
                            h.size(),
                            bytes / (1L << 30)));
        MemoryLimit.requireHeap(bytes, "the propagator");
    }
}
