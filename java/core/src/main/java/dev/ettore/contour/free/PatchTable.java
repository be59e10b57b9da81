package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;
import static dev.ettore.numeric.kernel.PolynomialKernel.CURVE;
import static dev.ettore.numeric.kernel.PolynomialKernel.SURFACE;
import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.lattice.motion.Patches;

/**
 * A complex function of one or two times for each row and orbital x, as the curves or surfaces of a {@link PolynomialKernel} on {@link
 * Patches}. It goes by the pair {@code row × size + x} and then by patch. One more pair holds zeros.
 */
final class PatchTable {
    final float[] coefficients;

    /** The floats of one pair. */
    final int length;

    private final int size;

    PatchTable(int rows, int size, long length) {
        this.size = size;
        this.length = (int) length;
        coefficients = new float[(rows * size + 1) * this.length];
    }

    /** Where a surface starts within its pair. Only those of ordered times are kept. */
    static int surface(int laterPatch, int patch) {
        return (laterPatch * (laterPatch + 1) / 2 + patch) * SURFACE;
    }

    /** Keeps products clear of the subnormal floats, which are slow. */
    static float flushed(double coefficient) {
        return Math.abs(coefficient) < 1e-18 ? 0 : (float) coefficient;
    }

    /** Takes the conjugate of one vector of the blocks that multiply {@code u⁰} to {@code u⁷}. */
    void storeCurves(double[][] blocks, int vector, int row, int patch) {
        store(blocks, vector, row * size * length + patch * CURVE);
    }

    /** The same for blocks whose vectors multiply the powers of the later time's u. */
    void storeSurfaces(double[][] blocks, int row, int laterPatch, int patch) {
        int first = row * size * length + surface(laterPatch, patch);
        for (int power = 0; power < TERMS; power++) store(blocks, power, first + power * CURVE);
    }

    private void store(double[][] blocks, int vector, int first) {
        for (int from = vector, curve = first; from < blocks[0].length; from += STRIDE, curve += length) {
            for (int power = 0; power < TERMS; power++) {
                coefficients[curve + 2 * power] = flushed(blocks[power][from]);
                coefficients[curve + 2 * power + 1] = flushed(-blocks[power][from + VECTORS]);
            }
        }
    }

    /** The real (0) or imaginary (1) part of one curve at a {@linkplain Patches#position position}. */
    double curve(int pair, double position, int part) {
        int first = pair * length + ((int) position) * CURVE + part;
        float u = Patches.within(position);
        double sum = 0;
        for (int power = TERMS - 1; power >= 0; power--) sum = sum * u + coefficients[first + 2 * power];
        return sum;
    }
}
