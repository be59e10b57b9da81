package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.kernel.Lanes;

/**
 * One elimination step on {@link Lanes#LANES} complex matrices at once.
 *
 * <p>An entry is its real part in every lane and then its imaginary part in every lane. A matrix is n × n entries by
 * rows. The sign {@code b = ±1} of a {@link dev.ettore.contour.Branch} enters through a second matrix P, of which only the pivot's
 * rows and columns are read.
 */
public interface SchurKernel {
    static SchurKernel of(Backend backend) {
        return backend.hasVectors() ? new VectorSchurKernel() : new PlainSchurKernel();
    }

    /**
     * A smaller pivot is replaced by this one. Lanes cannot swap rows on their own, and a vertex at density ½ has a
     * zero pivot. The determinant is linear in the pivot, so the change and the rounding are both near this size.
     */
    double LEAST_PIVOT = 1e-7;

    /** After a pivot below this, entries may grow until rounding matters. Both are chosen; {@code BranchTreeTest} checks them. */
    double SMALL_PIVOT = 3e-4;

    /** A step's place in the tree: it reads {@code matrix} and {@code weight}, and writes the next level's. */
    final class Level {
        public final int size;
        public final double[] matrix;
        public final double[] weight = new double[ENTRY];
        final double[] first;
        final double[] second;

        public Level(int size) {
            this.size = size;
            matrix = new double[size * size * ENTRY];
            first = new double[size * ENTRY];
            second = new double[size * ENTRY];
        }
    }

    /**
     * Eliminates row 0 (plus {@code b P}) and column 0 (minus {@code b P}) of {@code from} into {@code to}, whose
     * weight becomes {@code weight} times the pivot. {@code from} is the trailing block of the {@code full}-sized P.
     * Returns whether a lane divided by a pivot below {@link #SMALL_PIVOT}.
     */
    boolean determinantStep(Level from, Level to, double[] weight, double[] p, int full, double b);

    /** The same, and {@code to} holds the Schur complement itself even where that is a single entry. */
    default boolean dividedStep(Level from, Level to, double[] weight, double[] p, int full, double b) {
        return determinantStep(from, to, weight, p, full, b);
    }

    /** The same for rows 0 and 1 (plus {@code b P}) of an antisymmetric matrix held above its diagonal. */
    boolean pfaffianStep(Level from, Level to, double[] weight, double[] p, int full, double b);

    /**
     * Two Pfaffian steps that leave most of {@code middle} unwritten, if this kernel has such a shortcut and neither pivot
     * is small. Returns whether it took them.
     */
    default boolean tryPfaffianSteps(
            Level from, Level middle, Level to, double[] weight, double[] p, int full, double b) {
        return false;
    }

    /** Adds to each lane of {@code growth} the magnitudes of all real and imaginary parts in that lane of the matrix. */
    void trackGrowth(double[] matrix, double[] growth);

    /** {@code sum += sign · weight}, on one entry. */
    void accumulate(double sign, double[] weight, double[] sum);
}
