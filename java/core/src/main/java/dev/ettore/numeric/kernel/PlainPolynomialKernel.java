package dev.ettore.numeric.kernel;

import static dev.ettore.numeric.kernel.Lanes.LANES;

/** The scalar twin of {@link VectorPolynomialKernel}, in double precision. */
public final class PlainPolynomialKernel implements PolynomialKernel {
    @Override
    public void curves(float[] table, int[] offsets, float[] u, float[] scratch, double[] out, int to) {
        for (int lane = 0; lane < LANES; lane++) {
            for (int part = 0; part < 2; part++)
                out[to + part * LANES + lane] = horner(table, offsets[lane] + part, u[lane]);
        }
    }

    @Override
    public void surfaces(float[] table, int[] offsets, float[] u, float[] v, float[] scratch, double[] out, int to) {
        for (int lane = 0; lane < LANES; lane++) {
            for (int part = 0; part < 2; part++) {
                double sum = 0;
                for (int power = TERMS - 1; power >= 0; power--)
                    sum = sum * v[lane] + horner(table, offsets[lane] + power * CURVE + part, u[lane]);
                out[to + part * LANES + lane] = sum;
            }
        }
    }

    private static double horner(float[] table, int first, double u) {
        double sum = 0;
        for (int power = TERMS - 1; power >= 0; power--) sum = sum * u + table[first + 2 * power];
        return sum;
    }
}
