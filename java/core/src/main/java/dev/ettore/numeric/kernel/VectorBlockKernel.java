package dev.ettore.numeric.kernel;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link BlockKernel} with SIMD lanes across the block's vectors. */
public final class VectorBlockKernel implements BlockKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = SPECIES.length();

    @Override
    public void multiplyReal(
            int[] start, int[] column, double[] entries, double factorRe, double factorIm, double[] x, double[] out) {
        for (int i = 0; i + 1 < start.length; i++) {
            for (int v = 0; v < VECTORS; v += WIDTH)
                realRow(start[i], start[i + 1], column, entries, factorRe, factorIm, x, v, out, i * STRIDE + v);
        }
    }

    private static void realRow(
            int from,
            int to,
            int[] column,
            double[] entries,
            double factorRe,
            double factorIm,
            double[] x,
            int v,
            double[] out,
            int at) {
        DoubleVector re = DoubleVector.zero(SPECIES);
        DoubleVector im = re;
        // The stride is not a constant to the JIT, which would otherwise split and unroll so short a loop at a loss.
        for (int e = from, step = x.length / out.length; e < to; e += step) {
            DoubleVector entry = DoubleVector.broadcast(SPECIES, entries[e]);
            re = fromArray(SPECIES, x, column[e] * STRIDE + v).fma(entry, re);
            im = fromArray(SPECIES, x, column[e] * STRIDE + VECTORS + v).fma(entry, im);
        }
        re.mul(factorRe).sub(im.mul(factorIm)).intoArray(out, at);
        im.mul(factorRe).add(re.mul(factorIm)).intoArray(out, at + VECTORS);
    }

    @Override
    public void multiply(
            int[] start,
            int[] column,
            double[] re,
            double[] im,
            double factorRe,
            double factorIm,
            double[] x,
            double[] out) {
        for (int i = 0; i + 1 < start.length; i++) {
            for (int v = 0; v < VECTORS; v += WIDTH)
                complexRow(start[i], start[i + 1], column, re, im, factorRe, factorIm, x, v, out, i * STRIDE + v);
        }
    }

    private static void complexRow(
            int from,
            int to,
            int[] column,
            double[] res,
            double[] ims,
            double factorRe,
            double factorIm,
            double[] x,
            int v,
            double[] out,
            int at) {
        DoubleVector re = DoubleVector.zero(SPECIES);
        DoubleVector im = re;
        for (int e = from, step = x.length / out.length; e < to; e += step) {
            DoubleVector a = DoubleVector.broadcast(SPECIES, res[e]);
            DoubleVector b = DoubleVector.broadcast(SPECIES, ims[e]);
            DoubleVector xRe = fromArray(SPECIES, x, column[e] * STRIDE + v);
            DoubleVector xIm = fromArray(SPECIES, x, column[e] * STRIDE + VECTORS + v);
            re = re.add(xRe.mul(a).sub(xIm.mul(b)));
            im = im.add(xIm.fma(a, xRe.mul(b)));
        }
        re.mul(factorRe).sub(im.mul(factorIm)).intoArray(out, at);
        im.mul(factorRe).add(re.mul(factorIm)).intoArray(out, at + VECTORS);
    }

    @Override
    public void addScaled(double factor, double[] x, double[] y) {
        DoubleVector scale = DoubleVector.broadcast(SPECIES, factor);
        for (int i = 0; i < y.length; i += WIDTH)
            fromArray(SPECIES, x, i).fma(scale, fromArray(SPECIES, y, i)).intoArray(y, i);
    }
}
