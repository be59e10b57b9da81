package dev.ettore.numeric.kernel;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

/** The scalar twin of {@link VectorOrbitalKernel}. */
public final class PlainOrbitalKernel implements OrbitalKernel {
    @Override
    public void phases(double[] rates, double[] times, double[] out) {
        for (int m = 0; m < rates.length; m++) {
            for (int lane = 0; lane < LANES; lane++) {
                double turns = rates[m] * times[lane];
                double angle = 2 * Math.PI * (turns - Math.rint(turns));
                out[m * ENTRY + lane] = Math.cos(angle);
                out[m * ENTRY + LANES + lane] = Math.sin(angle);
            }
        }
    }

    @Override
    public void multiply(float[] matrix, int depth, int[] bands, float[] column, float[] out) {
        for (int y = 0; y < matrix.length / depth; y++) {
            for (int lane = 0; lane < LANES; lane++) {
                float re = 0;
                float im = 0;
                for (int m = bands[y / BLOCK * 2]; m < bands[y / BLOCK * 2 + 1]; m++) {
                    re += matrix[y * depth + m] * column[m * ENTRY + lane];
                    im += matrix[y * depth + m] * column[m * ENTRY + LANES + lane];
                }
                out[y * LANES + lane] = re;
                out[out.length / 2 + y * LANES + lane] = im;
            }
        }
    }
}
