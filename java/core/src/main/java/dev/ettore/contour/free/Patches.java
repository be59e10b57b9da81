package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.numeric.ChebyshevSeries;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.kernel.PolynomialKernel;
import dev.ettore.numeric.pool.Deadline;

/** Splits time into equal patches, and writes {@code e^{±iht}} times a block of vectors as a polynomial on each. One thread. */
final class Patches {
    /** Half of a patch, in radians. Chebyshev's remainder at degree 7 is then at most 2 × 0.55⁸ / 8! = 4e-7. */
    private static final double HALF_PHASE = 1.1;

    /** The Taylor terms that reach the edge of a patch, and the next centre, to 1e-9. */
    private static final int TO_EDGE = 13;

    private static final int TO_NEXT = 19;

    /** By n: {@code uⁿ} at degree 7. */
    private static final double[][] ECONOMISED =
            ChebyshevSeries.economised(ChebyshevSeries.ofPowers(0, 1, TO_EDGE), TERMS);

    /** Receives the blocks that multiply {@code u⁰} to {@code u⁷}, where u runs from −1 to 1 across the patch. */
    interface Sink {
        void accept(int patch, double[][] coefficients);
    }

    private final Hermitian h;
    private final double width;
    private final BlockKernel kernel;
    private final Deadline deadline;
    private final double[][] coefficients;
    private final double[][] spare;
    private final double[] centre;

    Patches(Hermitian h, double width, BlockKernel kernel, Deadline deadline) {
        this.h = h;
        this.width = width;
        this.kernel = kernel;
        this.deadline = deadline;
        centre = new double[h.size() * BlockKernel.STRIDE];
        coefficients = new double[TERMS][centre.length];
        spare = new double[2][centre.length];
    }

    /** Expands {@code e^{i·sign·ht} block} on the first {@code count} patches. */
    void expand(double[] block, double sign, int count, Sink sink) {
        System.arraycopy(block, 0, centre, 0, centre.length);
        taylor(sign, TO_EDGE, 1);
        for (int patch = 0; patch < count; patch++) {
            deadline.check();
            taylor(sign, patch + 1 < count ? TO_NEXT : TO_EDGE, 2);
            sink.accept(patch, coefficients);
        }
    }

    /** {@code block ← e^{i·sign·ht} block}, where t is the width of this many patches. */
    void evolve(double[] block, double sign, int count) {
        System.arraycopy(block, 0, centre, 0, centre.length);
        for (int patch = 0; patch < count; patch++) {
            deadline.check();
            double[] term = spare[0];
            System.arraycopy(centre, 0, term, 0, centre.length);
            for (int power = 1; power < TO_NEXT; power++) {
                h.apply(0, sign * width / power, term, spare[power % 2], kernel);
                term = spare[power % 2];
                kernel.addScaled(1, term, centre);
            }
        }
        System.arraycopy(centre, 0, block, 0, centre.length);
    }

    /** The patches that cover this phase. */
    static int count(double phase) {
        return (int) Math.max(1, Math.ceil(phase / 2 / HALF_PHASE));
    }

    /** Where a position, in patches, lies on its own patch: from −1 to 1. */
    static float within(double position) {
        return (float) (2 * (position - (int) position) - 1);
    }

    /** The surfaces of two ordered times that come before those whose later time is on this patch. */
    static int surfacesBefore(int laterPatch) {
        return laterPatch * (laterPatch + 1) / 2;
    }

    /** Makes one vector's coefficients the vectors of a block, which can then be expanded in a second time. */
    static void gather(double[][] coefficients, int vector, double[] block) {
        for (int power = 0; power < TERMS; power++)
            for (int at = 0; at < block.length; at += BlockKernel.VECTORS)
                block[at + power] = coefficients[power][at + vector];
    }

    /** Writes the conjugate of one vector's polynomial as a curve for each index, {@code stride} apart. */
    static void store(double[][] coefficients, int vector, float[] table, int first, int stride) {
        for (int from = vector, curve = first;
                from < coefficients[0].length;
                from += BlockKernel.STRIDE, curve += stride) {
            for (int power = 0; power < TERMS; power++) {
                table[curve + 2 * power] = flushed(coefficients[power][from]);
                table[curve + 2 * power + 1] = flushed(-coefficients[power][from + BlockKernel.VECTORS]);
            }
        }
    }

    /** Expands a gathered block in the earlier time, up to the later time's patch, and stores the surfaces. */
    void storeSurfaces(double[] block, double sign, int laterPatch, float[] table, int row, int stride) {
        int first = row + surfacesBefore(laterPatch) * PolynomialKernel.SURFACE;
        expand(block, sign, laterPatch + 1, (patch, found) -> {
            for (int power = 0; power < TERMS; power++)
                store(
                        found,
                        power,
                        table,
                        first + patch * PolynomialKernel.SURFACE + power * PolynomialKernel.CURVE,
                        stride);
        });
    }

    /** Keeps products clear of the subnormal floats, which are slow. */
    static float flushed(double coefficient) {
        return Math.abs(coefficient) < 1e-18 ? 0 : (float) coefficient;
    }

    /** Finds the polynomial around the centre, and moves the centre on to this u. */
    private void taylor(double sign, int terms, double u) {
        double[] term = coefficients[0];
        System.arraycopy(centre, 0, term, 0, centre.length);
        double weight = 1;
        for (int power = 1; power < terms; power++) {
            double[] next = power < TERMS ? coefficients[power] : spare[power % 2];
            h.apply(0, sign * width / 2 / power, term, next, kernel);
            term = next;
            weight *= u;
            kernel.addScaled(weight, term, centre);
            // Coefficient 7 is changed only after term 8 has been made from it.
            for (int i = power % 2; i < TERMS && power >= TERMS && power < TO_EDGE && u > 1; i += 2)
                kernel.addScaled(ECONOMISED[power][i], term, coefficients[i]);
        }
    }
}
