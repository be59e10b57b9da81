package dev.ettore.numeric.kernel;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link OrbitalKernel} with SIMD lanes across samples. */
public final class VectorOrbitalKernel implements OrbitalKernel {
    private static final VectorSpecies<Double> DOUBLES = VectorSpeciesChoice.DOUBLES;
    private static final VectorSpecies<Float> FLOATS = VectorSpeciesChoice.FLOATS;

    /** Adding this and taking it off again rounds to a whole number. */
    private static final double ROUNDER = 0x1.8p52;

    @Override
    public void phases(double[] rates, double[] times, double[] out) {
        for (int lane = 0; lane < LANES; lane += DOUBLES.length()) {
            quarterSines(rates, times, lane, out);
            doubleAngles(lane, out);
        }
    }

    /** The sine of a quarter of each angle, by Taylor's series. */
    private static void quarterSines(double[] rates, double[] times, int lane, double[] out) {
        DoubleVector time = DoubleVector.fromArray(DOUBLES, times, lane);
        for (int m = 0; m < rates.length; m++) {
            DoubleVector turns = time.mul(rates[m]);
            DoubleVector x = turns.sub(turns.add(ROUNDER).sub(ROUNDER)).mul(Math.PI / 2);
            DoubleVector x2 = x.mul(x);
            DoubleVector series = x2.fma(-1 / 39916800.0, 1 / 362880.0);
            series = series.fma(x2, DoubleVector.broadcast(DOUBLES, -1 / 5040.0));
            series = series.fma(x2, DoubleVector.broadcast(DOUBLES, 1 / 120.0));
            series = series.fma(x2, DoubleVector.broadcast(DOUBLES, -1 / 6.0));
            series.fma(x2.mul(x), x).intoArray(out, m * ENTRY + lane);
        }
    }

    private static void doubleAngles(int lane, double[] out) {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        for (int at = lane; at < out.length; at += ENTRY) {
            DoubleVector quarterSine = DoubleVector.fromArray(DOUBLES, out, at);
            DoubleVector square = quarterSine.mul(quarterSine);
            DoubleVector halfSine = one.sub(square).sqrt().mul(quarterSine.add(quarterSine));
            DoubleVector halfCosine = one.sub(square.add(square));
            DoubleVector twice = halfSine.add(halfSine);
            one.sub(twice.mul(halfSine)).intoArray(out, at);
            twice.mul(halfCosine).intoArray(out, at + LANES);
        }
    }

    @Override
    public void multiply(float[] matrix, int depth, int[] bands, float[] column, float[] out) {
        for (int y = 0; y < matrix.length / depth; y += BLOCK) {
            for (int lane = 0; lane < LANES; lane += FLOATS.length())
                multiplyBlock(
                        matrix,
                        y * depth,
                        depth,
                        bands[y / BLOCK * 2],
                        bands[y / BLOCK * 2 + 1],
                        column,
                        lane,
                        out,
                        y * LANES + lane);
        }
    }

    /** Eight sums at once, which keeps the multipliers busy. */
    private static void multiplyBlock(
            float[] matrix, int first, int depth, int from, int to, float[] column, int lane, float[] out, int at) {
        FloatVector re0 = FloatVector.zero(FLOATS);
        FloatVector re1 = re0;
        FloatVector re2 = re0;
        FloatVector re3 = re0;
        FloatVector im0 = re0;
        FloatVector im1 = re0;
        FloatVector im2 = re0;
        FloatVector im3 = re0;
        for (int m = from; m < to; m++) {
            FloatVector re = FloatVector.fromArray(FLOATS, column, m * ENTRY + lane);
            FloatVector im = FloatVector.fromArray(FLOATS, column, m * ENTRY + LANES + lane);
            FloatVector entry = FloatVector.broadcast(FLOATS, matrix[first + m]);
            re0 = re.fma(entry, re0);
            im0 = im.fma(entry, im0);
            entry = FloatVector.broadcast(FLOATS, matrix[first + depth + m]);
            re1 = re.fma(entry, re1);
            im1 = im.fma(entry, im1);
            entry = FloatVector.broadcast(FLOATS, matrix[first + 2 * depth + m]);
            re2 = re.fma(entry, re2);
            im2 = im.fma(entry, im2);
            entry = FloatVector.broadcast(FLOATS, matrix[first + 3 * depth + m]);
            re3 = re.fma(entry, re3);
            im3 = im.fma(entry, im3);
        }
        int imaginary = at + out.length / 2;
        re0.intoArray(out, at);
        re1.intoArray(out, at + LANES);
        re2.intoArray(out, at + 2 * LANES);
        re3.intoArray(out, at + 3 * LANES);
        im0.intoArray(out, imaginary);
        im1.intoArray(out, imaginary + LANES);
        im2.intoArray(out, imaginary + 2 * LANES);
        im3.intoArray(out, imaginary + 3 * LANES);
    }
}
