package dev.ettore.numeric.kernel;

import static dev.ettore.numeric.kernel.Lanes.LANES;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link PolynomialKernel} with SIMD lanes along the coefficients, since each sample reads another part of the table. The first
 * pass leaves a cubic in u for each sample, and does little else, so that the cache misses of all samples overlap.
 */
public final class VectorPolynomialKernel implements PolynomialKernel {
    private static final VectorSpecies<Float> SPECIES =
            VectorSpeciesChoice.FLOATS.length() > TERMS ? FloatVector.SPECIES_256 : VectorSpeciesChoice.FLOATS;
    private static final int WIDTH = SPECIES.length();

    @Override
    public void curves(float[] table, int[] offsets, float[] u, float[] scratch, double[] out, int to) {
        for (int part = 0; part < TERMS; part += WIDTH) foldCurves(table, offsets, u, part, scratch);
        cubics(scratch, u, out, to);
    }

    @Override
    public void surfaces(float[] table, int[] offsets, float[] u, float[] v, float[] scratch, double[] out, int to) {
        for (int part = 0; part < TERMS; part += WIDTH) foldSurfaces(table, offsets, u, v, part, scratch);
        cubics(scratch, u, out, to);
    }

    private static void foldCurves(float[] table, int[] offsets, float[] u, int part, float[] cubics) {
        // The stride is not a constant to the JIT, which would otherwise split and unroll so short a loop at a loss.
        for (int lane = 0, step = u.length / LANES; lane < offsets.length; lane += step) {
            int at = offsets[lane] + part;
            FloatVector square = FloatVector.broadcast(SPECIES, u[lane] * u[lane]);
            fromArray(SPECIES, table, at + TERMS)
                    .fma(square.mul(square), fromArray(SPECIES, table, at))
                    .intoArray(cubics, lane * TERMS + part);
        }
    }

    private static void foldSurfaces(float[] table, int[] offsets, float[] u, float[] v, int part, float[] cubics) {
        for (int lane = 0, step = u.length / LANES; lane < offsets.length; lane += step) {
            int at = offsets[lane] + part;
            FloatVector x = FloatVector.broadcast(SPECIES, v[lane]);
            FloatVector low = fromArray(SPECIES, table, at + 7 * CURVE)
                    .fma(x, fromArray(SPECIES, table, at + 6 * CURVE))
                    .fma(x, fromArray(SPECIES, table, at + 5 * CURVE))
                    .fma(x, fromArray(SPECIES, table, at + 4 * CURVE))
                    .fma(x, fromArray(SPECIES, table, at + 3 * CURVE))
                    .fma(x, fromArray(SPECIES, table, at + 2 * CURVE))
                    .fma(x, fromArray(SPECIES, table, at + CURVE))
                    .fma(x, fromArray(SPECIES, table, at));
            int upper = at + TERMS;
            FloatVector high = fromArray(SPECIES, table, upper + 7 * CURVE)
                    .fma(x, fromArray(SPECIES, table, upper + 6 * CURVE))
                    .fma(x, fromArray(SPECIES, table, upper + 5 * CURVE))
                    .fma(x, fromArray(SPECIES, table, upper + 4 * CURVE))
                    .fma(x, fromArray(SPECIES, table, upper + 3 * CURVE))
                    .fma(x, fromArray(SPECIES, table, upper + 2 * CURVE))
                    .fma(x, fromArray(SPECIES, table, upper + CURVE))
                    .fma(x, fromArray(SPECIES, table, upper));
            FloatVector square = FloatVector.broadcast(SPECIES, u[lane] * u[lane]);
            high.fma(square.mul(square), low).intoArray(cubics, lane * TERMS + part);
        }
    }

    private static void cubics(float[] c, float[] u, double[] out, int to) {
        for (int lane = 0; lane < LANES; lane++) {
            int at = lane * TERMS;
            float x = u[lane];
            out[to + lane] = Math.fma(Math.fma(Math.fma(c[at + 6], x, c[at + 4]), x, c[at + 2]), x, c[at]);
            out[to + LANES + lane] = Math.fma(Math.fma(Math.fma(c[at + 7], x, c[at + 5]), x, c[at + 3]), x, c[at + 1]);
        }
    }
}
