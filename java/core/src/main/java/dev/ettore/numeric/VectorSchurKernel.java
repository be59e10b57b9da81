package dev.ettore.numeric;

import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link SchurKernel} with SIMD lanes across samples. Each method is one short loop over the lanes: the JIT compiles
 * such a method early and never runs out of inlining budget, which would box the vectors.
 */
final class VectorSchurKernel implements SchurKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = SPECIES.length();

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(SPECIES, array, at);
    }

    @Override
    public boolean determinantStep(Level from, Level to, double[] weight, double[] p, int full, double b) {
        int n = from.size;
        if (n == 1) {
            multiply(from.matrix, 0, weight, to.weight); return false;
        }
        int corner = (full - n) * (full + 1) * ENTRY;
        boolean small = scaleFirstRow(from, to, weight, p, corner, b, 1);
        for (int i = 1; i < n; i++) {
            subtractRow(from, i * n * ENTRY, p, corner + i * full * ENTRY, b, to.matrix, (i - 1) * (n - 1) * ENTRY); }
return small;
    }

    @Override
    public boolean pfaffianStep(Level from, Level to, double[] weight, double[] p, int full, double b) {
        int n = from.size;
        if (n == 2) {
            multiply(from.matrix, ENTRY, weight, to.weight); return false;
        }
        int corner = (full - n) * (full + 1) * ENTRY;
        boolean small = scaleFirstRow(from, to, weight, p, corner, b, 2);
        shiftSecondRow(from, p, corner + full * ENTRY, b);
        for (int i = 2; i < n - 1; i++) addWedge(from, i, to.matrix);
return small;
    }

    private static void multiply(double[] matrix, int pivot, double[] weight, double[] out) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector re = load(matrix, pivot + lane);
            DoubleVector im = load(matrix, pivot + lane + LANES);
            DoubleVector x = load(weight, lane);
            DoubleVector y = load(weight, lane + LANES);
            x.mul(re).sub(y.mul(im)).intoArray(out, lane);
            x.fma(im, y.mul(re)).intoArray(out, lane + LANES);
        }
    }

    /** Takes the pivot, in column {@code rest - 1}, into the weight, and divides the rest of row 0 by minus it. */
    private static boolean scaleFirstRow(
            Level from, Level to, double[] weight, double[] p, int corner, double b, int rest) {
        double[] m = from.matrix;
        double[] row = from.first;
        boolean small = invert(m, (rest - 1) * ENTRY, weight, to.weight, row);
        for (int j = rest * ENTRY; j < from.size * ENTRY; j += ENTRY) scale(m, j, p, corner + j, b, row);
return small;
    }

    private static boolean invert(double[] m, int pivot, double[] weight, double[] product, double[] minusInverse) {
        DoubleVector least = DoubleVector.broadcast(SPECIES, LEAST_PIVOT);
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
long small = 0;
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector re = load(m, pivot + lane);
            DoubleVector im = load(m, pivot + lane + LANES);
            DoubleVector imSquared = im.mul(im);
            re = re.blend(least, re.fma(re, imSquared).lt(LEAST_PIVOT * LEAST_PIVOT));
            DoubleVector x = load(weight, lane);
            DoubleVector y = load(weight, lane + LANES);
            x.mul(re).sub(y.mul(im)).intoArray(product, lane);
            x.fma(im, y.mul(re)).intoArray(product, lane + LANES);
            DoubleVector scale = one.div(re.fma(re, imSquared));
            re.neg().mul(scale).intoArray(minusInverse, lane);
            im.mul(scale).intoArray(minusInverse, lane + LANES);
small |= scale.compare(VectorOperators.GT, 1 / (SMALL_PIVOT * SMALL_PIVOT)).toLong();
}
return small != 0;
    }

    private static void scale(double[] m, int at, double[] p, int shift, double b, double[] row) {
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector x = load(p, shift + lane).fma(branch, load(m, at + lane));
            DoubleVector y = load(p, shift + lane + LANES).fma(branch, load(m, at + lane + LANES));
            DoubleVector re = load(row, lane);
            DoubleVector im = load(row, lane + LANES);
            x.mul(re).sub(y.mul(im)).intoArray(row, at + lane);
            x.fma(im, y.mul(re)).intoArray(row, at + lane + LANES);
        }
    }

    private static void subtractRow(Level from, int head, double[] p, int shift, double b, double[] out, int target) {
        double[] m = from.matrix;
        double[] row = from.first;
        double[] column = from.second;
        DoubleVector minusBranch = DoubleVector.broadcast(SPECIES, -b);
        for (int e = 0; e < ENTRY; e += WIDTH)
            load(p, shift + e).fma(minusBranch, load(m, head + e)).intoArray(column, e);
        for (int j = ENTRY; j < from.size * ENTRY; j += ENTRY) {
            addProduct(m, head + j, column, 0, row, j, out, target + j - ENTRY);
        }
    }

    /** {@code out = m + x y}, on one entry of each. */
    private static void addProduct(double[] m, int at, double[] x, int xAt, double[] y, int yAt, double[] out, int to) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector xRe = load(x, xAt + lane);
            DoubleVector xIm = load(x, xAt + lane + LANES);
            DoubleVector yRe = load(y, yAt + lane);
            DoubleVector yIm = load(y, yAt + lane + LANES);
            DoubleVector re = xRe.fma(yRe, load(m, at + lane)).sub(xIm.mul(yIm));
            DoubleVector im = xRe.fma(yIm, xIm.fma(yRe, load(m, at + lane + LANES)));
            re.intoArray(out, to + lane);
            im.intoArray(out, to + lane + LANES);
        }
    }

    private static void shiftSecondRow(Level from, double[] p, int shift, double b) {
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        int length = from.size * ENTRY;
        for (int e = 2 * ENTRY; e < length; e += WIDTH) {
            load(p, shift + e).fma(branch, load(from.matrix, length + e)).intoArray(from.second, e);
        }
    }

    /** {@code out_ij = m_ij + u_i v_j - v_i u_j} for j > i, with u minus the scaled row 0 and v row 1. */
    private static void addWedge(Level from, int i, double[] out) {
        int n = from.size;
        double[] u = from.first;
        double[] v = from.second;
        for (int e = 0; e < ENTRY; e += WIDTH) load(v, i * ENTRY + e).neg().intoArray(v, e);
        for (int j = i + 1; j < n; j++) {
            int target = ((i - 2) * (n - 2) + j - 2) * ENTRY;
            addProduct(from.matrix, (i * n + j) * ENTRY, u, i * ENTRY, v, j * ENTRY, out, target);
            addProduct(out, target, v, 0, u, j * ENTRY, out, target);
        }
    }

    @Override
public void trackGrowth(double[] matrix, double[] growth) {
 for (int at = 0; at < matrix.length; at += ENTRY) trackEntry(matrix, at, growth);
}

private static void trackEntry(double[] matrix, int at, double[] growth) {
 for (int lane = 0; lane < LANES; lane += WIDTH) {
  load(matrix, at + lane).abs().add(load(matrix, at + lane + LANES).abs()).add(load(growth, lane)).intoArray(growth, lane);
 }
}

@Override
public void accumulate(double sign, double[] weight, double[] sum) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, sign);
        for (int e = 0; e < ENTRY; e += WIDTH)
            load(weight, e).fma(factor, load(sum, e)).intoArray(sum, e);
    }
}
