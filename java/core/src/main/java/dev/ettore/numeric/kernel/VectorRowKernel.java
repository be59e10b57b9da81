package dev.ettore.numeric.kernel;

import static dev.ettore.numeric.kernel.Lanes.LANES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link RowKernel} with SIMD lanes along one row, or across samples. */
public final class VectorRowKernel implements RowKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = SPECIES.length();

    @Override
    public int padded(int entries) {
        return Math.ceilDiv(entries, WIDTH) * WIDTH;
    }

    @Override
    public void interpolate(double[] table, int first, double[] weights, double[] out, int n) {
        int length = 2 * n;
        DoubleVector w0 = DoubleVector.broadcast(SPECIES, weights[0]);
        DoubleVector w1 = DoubleVector.broadcast(SPECIES, weights[1]);
        DoubleVector w2 = DoubleVector.broadcast(SPECIES, weights[2]);
        DoubleVector w3 = DoubleVector.broadcast(SPECIES, weights[3]);
        DoubleVector w4 = DoubleVector.broadcast(SPECIES, weights[4]);
        DoubleVector w5 = DoubleVector.broadcast(SPECIES, weights[5]);
        DoubleVector w6 = DoubleVector.broadcast(SPECIES, weights[6]);
        DoubleVector w7 = DoubleVector.broadcast(SPECIES, weights[7]);
        for (int m = 0; m < length; m += WIDTH) {
            int at = first * length + m;
            DoubleVector sum = fromArray(SPECIES, table, at).mul(w0);
            sum = fromArray(SPECIES, table, at + length).fma(w1, sum);
            sum = fromArray(SPECIES, table, at + 2 * length).fma(w2, sum);
            sum = fromArray(SPECIES, table, at + 3 * length).fma(w3, sum);
            sum = fromArray(SPECIES, table, at + 4 * length).fma(w4, sum);
            sum = fromArray(SPECIES, table, at + 5 * length).fma(w5, sum);
            sum = fromArray(SPECIES, table, at + 6 * length).fma(w6, sum);
            fromArray(SPECIES, table, at + 7 * length).fma(w7, sum).intoArray(out, m);
        }
    }

    @Override
    public void addScaled(double re, double im, double[] x, double[] y, int n) {
        DoubleVector real = DoubleVector.broadcast(SPECIES, re);
        DoubleVector imaginary = DoubleVector.broadcast(SPECIES, im);
        DoubleVector minusImaginary = DoubleVector.broadcast(SPECIES, -im);
        for (int m = 0; m < n; m += WIDTH) {
            DoubleVector xRe = fromArray(SPECIES, x, m);
            DoubleVector xIm = fromArray(SPECIES, x, n + m);
            xRe.fma(real, xIm.fma(minusImaginary, fromArray(SPECIES, y, m))).intoArray(y, m);
            xIm.fma(real, xRe.fma(imaginary, fromArray(SPECIES, y, n + m))).intoArray(y, n + m);
        }
    }

    @Override
    public void contract(double[] a, double[] b, double[] weights, int n, double[] out) {
        DoubleVector re = DoubleVector.zero(SPECIES);
        DoubleVector im = re;
        DoubleVector weightedRe = re;
        DoubleVector weightedIm = re;
        for (int m = 0; m < n; m += WIDTH) {
            DoubleVector aRe = fromArray(SPECIES, a, m);
            DoubleVector aIm = fromArray(SPECIES, a, n + m);
            DoubleVector bRe = fromArray(SPECIES, b, m);
            DoubleVector bIm = fromArray(SPECIES, b, n + m);
            DoubleVector weight = fromArray(SPECIES, weights, m);
            DoubleVector x = aRe.fma(bRe, aIm.mul(bIm));
            DoubleVector y = aRe.mul(bIm).sub(aIm.mul(bRe));
            re = re.add(x);
            im = im.add(y);
            weightedRe = x.fma(weight, weightedRe);
            weightedIm = y.fma(weight, weightedIm);
        }
        // reduceLanes may add in another order once compiled, which would change the digits mid-run.
        re.intoArray(out, 8);
        im.intoArray(out, 8 + WIDTH);
        weightedRe.intoArray(out, 8 + 2 * WIDTH);
        weightedIm.intoArray(out, 8 + 3 * WIDTH);
        out[0] = sum(out, 8);
        out[1] = sum(out, 8 + WIDTH);
        out[2] = sum(out, 8 + 2 * WIDTH);
        out[3] = sum(out, 8 + 3 * WIDTH);
    }

    @Override
    public void contractLanes(double[] a, double[] b, double[] weights, int n, double[] out) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            if (b.length == 2 * n) contractWithRow(a, b, weights, n, lane, out);
            else contractWithLanes(a, b, weights, n, lane, out);
        }
    }

    // The two loops differ only in how they read b. A branch inside one loop would make the JIT box the vectors.
    private static void contractWithLanes(double[] a, double[] b, double[] weights, int n, int lane, double[] out) {
        DoubleVector re = DoubleVector.zero(SPECIES);
        DoubleVector im = re;
        DoubleVector weightedRe = re;
        DoubleVector weightedIm = re;
        for (int m = 0; m < n; m++) {
            DoubleVector aRe = fromArray(SPECIES, a, m * LANES + lane);
            DoubleVector aIm = fromArray(SPECIES, a, (n + m) * LANES + lane);
            DoubleVector bRe = fromArray(SPECIES, b, m * LANES + lane);
            DoubleVector bIm = fromArray(SPECIES, b, (n + m) * LANES + lane);
            DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[m]);
            DoubleVector x = aRe.fma(bRe, aIm.mul(bIm));
            DoubleVector y = aRe.mul(bIm).sub(aIm.mul(bRe));
            re = re.add(x);
            im = im.add(y);
            weightedRe = x.fma(weight, weightedRe);
            weightedIm = y.fma(weight, weightedIm);
        }
        re.intoArray(out, lane);
        im.intoArray(out, LANES + lane);
        weightedRe.intoArray(out, 2 * LANES + lane);
        weightedIm.intoArray(out, 3 * LANES + lane);
    }

    private static void contractWithRow(double[] a, double[] b, double[] weights, int n, int lane, double[] out) {
        DoubleVector re = DoubleVector.zero(SPECIES);
        DoubleVector im = re;
        DoubleVector weightedRe = re;
        DoubleVector weightedIm = re;
        for (int m = 0; m < n; m++) {
            DoubleVector aRe = fromArray(SPECIES, a, m * LANES + lane);
            DoubleVector aIm = fromArray(SPECIES, a, (n + m) * LANES + lane);
            DoubleVector bRe = DoubleVector.broadcast(SPECIES, b[m]);
            DoubleVector bIm = DoubleVector.broadcast(SPECIES, b[n + m]);
            DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[m]);
            DoubleVector x = aRe.fma(bRe, aIm.mul(bIm));
            DoubleVector y = aRe.mul(bIm).sub(aIm.mul(bRe));
            re = re.add(x);
            im = im.add(y);
            weightedRe = x.fma(weight, weightedRe);
            weightedIm = y.fma(weight, weightedIm);
        }
        re.intoArray(out, lane);
        im.intoArray(out, LANES + lane);
        weightedRe.intoArray(out, 2 * LANES + lane);
        weightedIm.intoArray(out, 3 * LANES + lane);
    }

    @Override
    public void fillLanes(double value, double[] out, int to) {
        DoubleVector lanes = DoubleVector.broadcast(SPECIES, value);
        for (int lane = 0; lane < LANES; lane += WIDTH) lanes.intoArray(out, to + lane);
    }

    @Override
    public void scaleLanes(double factor, double[] x, int from, double[] out, int to) {
        DoubleVector scale = DoubleVector.broadcast(SPECIES, factor);
        for (int lane = 0; lane < LANES; lane += WIDTH)
            fromArray(SPECIES, x, from + lane).mul(scale).intoArray(out, to + lane);
    }

    private static double sum(double[] lanes, int from) {
        double sum = lanes[from];
        for (int lane = 1; lane < WIDTH; lane++) sum += lanes[from + lane];
        return sum;
    }
}
