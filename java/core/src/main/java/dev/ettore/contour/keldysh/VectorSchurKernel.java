package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.ettore.numeric.kernel.VectorSpeciesChoice;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link SchurKernel} with SIMD lanes across samples. Each method is one short loop, which the JIT compiles early.
 */
final class VectorSchurKernel implements SchurKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = SPECIES.length();

    @Override
    public boolean determinantStep(Level from, Level to, double[] weight, double[] p, int full, double b) {
        int n = from.size;
        if (n == 1) {
            multiply(from.matrix, 0, weight, to.weight);
            return false;
        }
        int corner = (full - n) * (full + 1) * ENTRY;
        if (n == 2) return lastStep(from.matrix, to, weight, p, corner + ENTRY, corner + full * ENTRY, b);
        return dividedStep(from, to, weight, p, full, b);
    }

    @Override
    public boolean dividedStep(Level from, Level to, double[] weight, double[] p, int full, double b) {
        int n = from.size;
        int corner = (full - n) * (full + 1) * ENTRY;
        boolean small = scaleFirstRow(from, to, weight, p, corner, b, 1);
        for (int i = 1; i < n; i++) {
            subtractRow(from, i * n * ENTRY, p, corner + i * full * ENTRY, b, to.matrix, (i - 1) * (n - 1) * ENTRY);
        }
        return small;
    }

    @Override
    public boolean pfaffianStep(Level from, Level to, double[] weight, double[] p, int full, double b) {
        int n = from.size;
        if (n == 2) {
            multiply(from.matrix, ENTRY, weight, to.weight);
            return false;
        }
        int corner = (full - n) * (full + 1) * ENTRY;
        if (n == 4) return lastPfaffianStep(from.matrix, to, weight, p, corner, corner + full * ENTRY, b);
        boolean small = scaleFirstRow(from, to, weight, p, corner, b, 2);
        shiftSecondRow(from, p, corner + full * ENTRY, b);
        for (int i = 2; i < n - 1; i++) addWedge(from, i, to.matrix);
        return small;
    }

    /** One pass over the matrix in place of two, whose loads and stores would cost more than their arithmetic. */
    @Override
    public boolean tryPfaffianSteps(
            Level from, Level middle, Level to, double[] weight, double[] p, int full, double b) {
        int corner = (full - from.size) * (full + 1) * ENTRY;
        if (to.size < 4 || scaleFirstRow(from, middle, weight, p, corner, b, 2)) return false;
        shiftSecondRow(from, p, corner + full * ENTRY, b);
        addWedge(from, 2, middle.matrix);
        addWedge(from, 3, middle.matrix);
        corner += 2 * (full + 1) * ENTRY;
        if (scaleFirstRow(middle, to, middle.weight, p, corner, b, 2)) return false;
        shiftSecondRow(middle, p, corner + full * ENTRY, b);
        for (int i = 4; i < from.size - 1; i++) {
            for (int lane = 0; lane < LANES; lane += WIDTH) addWedges(from, middle, i, lane, to.matrix);
        }
        return true;
    }

    /** The commonest step of the tree. Only the product with the next pivot matters, so it leaves the determinant there, undivided. */
    private static boolean lastStep(double[] m, Level to, double[] weight, double[] p, int above, int below, double b) {
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        DoubleVector minusBranch = DoubleVector.broadcast(SPECIES, -b);
        for (int re = 0; re < LANES; re += WIDTH) {
            int im = re + LANES;
            DoubleVector uRe = fromArray(SPECIES, p, above + re).fma(branch, fromArray(SPECIES, m, ENTRY + re));
            DoubleVector uIm = fromArray(SPECIES, p, above + im).fma(branch, fromArray(SPECIES, m, ENTRY + im));
            DoubleVector vRe =
                    fromArray(SPECIES, p, below + re).fma(minusBranch, fromArray(SPECIES, m, 2 * ENTRY + re));
            DoubleVector vIm =
                    fromArray(SPECIES, p, below + im).fma(minusBranch, fromArray(SPECIES, m, 2 * ENTRY + im));
            DoubleVector xRe = fromArray(SPECIES, m, re);
            DoubleVector xIm = fromArray(SPECIES, m, im);
            DoubleVector yRe = fromArray(SPECIES, m, 3 * ENTRY + re);
            DoubleVector yIm = fromArray(SPECIES, m, 3 * ENTRY + im);
            xRe.fma(yRe, uIm.mul(vIm)).sub(xIm.fma(yIm, uRe.mul(vRe))).intoArray(to.matrix, re);
            xRe.fma(yIm, xIm.mul(yRe)).sub(uRe.fma(vIm, uIm.mul(vRe))).intoArray(to.matrix, im);
            fromArray(SPECIES, weight, re).intoArray(to.weight, re);
            fromArray(SPECIES, weight, im).intoArray(to.weight, im);
        }
        return false;
    }

    /** The same for the Pfaffian of four rows: {@code m₀₁ m₂₃ − m₀₂ m₁₃ + m₀₃ m₁₂}. */
    private static boolean lastPfaffianStep(
            double[] m, Level to, double[] weight, double[] p, int first, int second, double b) {
        for (int re = 0; re < LANES; re += WIDTH) {
            DoubleVector xRe = fromArray(SPECIES, m, ENTRY + re);
            DoubleVector xIm = fromArray(SPECIES, m, ENTRY + LANES + re);
            DoubleVector yRe = fromArray(SPECIES, m, 11 * ENTRY + re);
            DoubleVector yIm = fromArray(SPECIES, m, 11 * ENTRY + LANES + re);
            xRe.mul(yRe).sub(xIm.mul(yIm)).intoArray(to.matrix, ENTRY + re);
            xRe.fma(yIm, xIm.mul(yRe)).intoArray(to.matrix, ENTRY + LANES + re);
            fromArray(SPECIES, weight, re).intoArray(to.weight, re);
            fromArray(SPECIES, weight, LANES + re).intoArray(to.weight, LANES + re);
        }
        addCrossing(m, p, first, second, 2, b, to.matrix);
        addCrossing(m, p, first, second, 3, b, to.matrix);
        return false;
    }

    /** Adds the term in which row 0 takes this column, and row 1 the other. */
    private static void addCrossing(double[] m, double[] p, int first, int second, int column, double b, double[] out) {
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        DoubleVector sign = DoubleVector.broadcast(SPECIES, column == 2 ? -1.0 : 1.0);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            int x = column * ENTRY + lane;
            int y = (5 - column) * ENTRY + lane;
            DoubleVector xRe = fromArray(SPECIES, p, first + x).fma(branch, fromArray(SPECIES, m, x));
            DoubleVector xIm = fromArray(SPECIES, p, first + x + LANES).fma(branch, fromArray(SPECIES, m, x + LANES));
            DoubleVector yRe = fromArray(SPECIES, p, second + y).fma(branch, fromArray(SPECIES, m, 4 * ENTRY + y));
            DoubleVector yIm =
                    fromArray(SPECIES, p, second + y + LANES).fma(branch, fromArray(SPECIES, m, 4 * ENTRY + y + LANES));
            xRe.mul(yRe)
                    .sub(xIm.mul(yIm))
                    .fma(sign, fromArray(SPECIES, out, ENTRY + lane))
                    .intoArray(out, ENTRY + lane);
            xRe.fma(yIm, xIm.mul(yRe))
                    .fma(sign, fromArray(SPECIES, out, ENTRY + LANES + lane))
                    .intoArray(out, ENTRY + LANES + lane);
        }
    }

    private static void multiply(double[] matrix, int pivot, double[] weight, double[] out) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector re = fromArray(SPECIES, matrix, pivot + lane);
            DoubleVector im = fromArray(SPECIES, matrix, pivot + lane + LANES);
            DoubleVector x = fromArray(SPECIES, weight, lane);
            DoubleVector y = fromArray(SPECIES, weight, lane + LANES);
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
            DoubleVector re = fromArray(SPECIES, m, pivot + lane);
            DoubleVector im = fromArray(SPECIES, m, pivot + lane + LANES);
            DoubleVector imSquared = im.mul(im);
            re = re.blend(least, re.fma(re, imSquared).lt(LEAST_PIVOT * LEAST_PIVOT));
            DoubleVector x = fromArray(SPECIES, weight, lane);
            DoubleVector y = fromArray(SPECIES, weight, lane + LANES);
            x.mul(re).sub(y.mul(im)).intoArray(product, lane);
            x.fma(im, y.mul(re)).intoArray(product, lane + LANES);
            DoubleVector scale = one.div(re.fma(re, imSquared));
            re.neg().mul(scale).intoArray(minusInverse, lane);
            im.mul(scale).intoArray(minusInverse, lane + LANES);
            small |= scale.compare(VectorOperators.GT, 1 / (SMALL_PIVOT * SMALL_PIVOT))
                    .toLong();
        }
        return small != 0;
    }

    private static void scale(double[] m, int at, double[] p, int shift, double b, double[] row) {
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector x = fromArray(SPECIES, p, shift + lane).fma(branch, fromArray(SPECIES, m, at + lane));
            DoubleVector y =
                    fromArray(SPECIES, p, shift + lane + LANES).fma(branch, fromArray(SPECIES, m, at + lane + LANES));
            DoubleVector re = fromArray(SPECIES, row, lane);
            DoubleVector im = fromArray(SPECIES, row, lane + LANES);
            x.mul(re).sub(y.mul(im)).intoArray(row, at + lane);
            x.fma(im, y.mul(re)).intoArray(row, at + lane + LANES);
        }
    }

    private static void subtractRow(Level from, int head, double[] p, int shift, double b, double[] out, int target) {
        double[] m = from.matrix;
        double[] row = from.first;
        DoubleVector minusBranch = DoubleVector.broadcast(SPECIES, -b);
        int end = from.size * ENTRY;
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector xRe = fromArray(SPECIES, p, shift + lane).fma(minusBranch, fromArray(SPECIES, m, head + lane));
            DoubleVector xIm = fromArray(SPECIES, p, shift + lane + LANES)
                    .fma(minusBranch, fromArray(SPECIES, m, head + lane + LANES));
            // The stride is not a constant to the JIT, which would otherwise split and unroll so short a loop at a
            // loss.
            for (int j = ENTRY + lane; j < end; j += from.weight.length) {
                DoubleVector yRe = fromArray(SPECIES, row, j);
                DoubleVector yIm = fromArray(SPECIES, row, j + LANES);
                DoubleVector re = xRe.fma(yRe, fromArray(SPECIES, m, head + j)).sub(xIm.mul(yIm));
                DoubleVector im = xRe.fma(yIm, xIm.fma(yRe, fromArray(SPECIES, m, head + j + LANES)));
                re.intoArray(out, target + j - ENTRY);
                im.intoArray(out, target + j - LANES);
            }
        }
    }

    private static void shiftSecondRow(Level from, double[] p, int shift, double b) {
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        int length = from.size * ENTRY;
        for (int e = 2 * ENTRY; e < length; e += WIDTH) {
            fromArray(SPECIES, p, shift + e)
                    .fma(branch, fromArray(SPECIES, from.matrix, length + e))
                    .intoArray(from.second, e);
        }
    }

    /** {@code out_ij = m_ij + u_i v_j - v_i u_j} for j > i, with u minus the scaled row 0 and v row 1. */
    private static void addWedge(Level from, int i, double[] out) {
        int n = from.size;
        double[] m = from.matrix;
        double[] u = from.first;
        double[] v = from.second;
        int source = i * n * ENTRY;
        int target = ((i - 2) * (n - 2) - 2) * ENTRY;
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector uRe = fromArray(SPECIES, u, i * ENTRY + lane);
            DoubleVector uIm = fromArray(SPECIES, u, i * ENTRY + lane + LANES);
            DoubleVector vRe = fromArray(SPECIES, v, i * ENTRY + lane);
            DoubleVector vIm = fromArray(SPECIES, v, i * ENTRY + lane + LANES);
            DoubleVector minusUIm = uIm.neg();
            DoubleVector minusVRe = vRe.neg();
            DoubleVector minusVIm = vIm.neg();
            for (int j = (i + 1) * ENTRY + lane; j < n * ENTRY; j += from.weight.length) {
                DoubleVector xRe = fromArray(SPECIES, u, j);
                DoubleVector xIm = fromArray(SPECIES, u, j + LANES);
                DoubleVector yRe = fromArray(SPECIES, v, j);
                DoubleVector yIm = fromArray(SPECIES, v, j + LANES);
                DoubleVector re = uRe.fma(
                        yRe, minusUIm.fma(yIm, vIm.fma(xIm, minusVRe.fma(xRe, fromArray(SPECIES, m, source + j)))));
                DoubleVector im = uRe.fma(
                        yIm,
                        uIm.fma(yRe, minusVRe.fma(xIm, minusVIm.fma(xRe, fromArray(SPECIES, m, source + j + LANES)))));
                re.intoArray(out, target + j);
                im.intoArray(out, target + j + LANES);
            }
        }
    }

    /** {@link #addWedge} for the rows of two levels at once. */
    private static void addWedges(Level from, Level middle, int i, int lane, double[] out) {
        double[] m = from.matrix;
        double[] u = from.first;
        double[] v = from.second;
        double[] w = middle.first;
        double[] z = middle.second;
        int source = i * from.size * ENTRY;
        int target = ((i - 4) * (from.size - 4) - 4) * ENTRY;
        int own = i * ENTRY + lane;
        DoubleVector uRe = fromArray(SPECIES, u, own);
        DoubleVector uIm = fromArray(SPECIES, u, own + LANES);
        DoubleVector vRe = fromArray(SPECIES, v, own);
        DoubleVector vIm = fromArray(SPECIES, v, own + LANES);
        DoubleVector wRe = fromArray(SPECIES, w, own - 2 * ENTRY);
        DoubleVector wIm = fromArray(SPECIES, w, own - 2 * ENTRY + LANES);
        DoubleVector zRe = fromArray(SPECIES, z, own - 2 * ENTRY);
        DoubleVector zIm = fromArray(SPECIES, z, own - 2 * ENTRY + LANES);
        for (int j = own + ENTRY; j < u.length; j += from.weight.length) {
            DoubleVector x = fromArray(SPECIES, v, j);
            DoubleVector y = fromArray(SPECIES, v, j + LANES);
            DoubleVector re = uRe.fma(x, fromArray(SPECIES, m, source + j));
            DoubleVector im = uRe.fma(y, uIm.fma(x, fromArray(SPECIES, m, source + j + LANES)));
            DoubleVector lostRe = uIm.mul(y);
            x = fromArray(SPECIES, u, j);
            y = fromArray(SPECIES, u, j + LANES);
            re = vIm.fma(y, re);
            lostRe = vRe.fma(x, lostRe);
            DoubleVector lostIm = vRe.fma(y, vIm.mul(x));
            x = fromArray(SPECIES, z, j - 2 * ENTRY);
            y = fromArray(SPECIES, z, j - 2 * ENTRY + LANES);
            re = wRe.fma(x, re);
            im = wRe.fma(y, wIm.fma(x, im));
            lostRe = wIm.fma(y, lostRe);
            x = fromArray(SPECIES, w, j - 2 * ENTRY);
            y = fromArray(SPECIES, w, j - 2 * ENTRY + LANES);
            zIm.fma(y, re).sub(zRe.fma(x, lostRe)).intoArray(out, target + j);
            im.sub(zRe.fma(y, zIm.fma(x, lostIm))).intoArray(out, target + j + LANES);
        }
    }

    @Override
    public void trackGrowth(double[] matrix, double[] growth) {
        for (int at = 0; at < matrix.length; at += ENTRY) trackEntry(matrix, at, growth);
    }

    private static void trackEntry(double[] matrix, int at, double[] growth) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            fromArray(SPECIES, matrix, at + lane)
                    .abs()
                    .add(fromArray(SPECIES, matrix, at + lane + LANES).abs())
                    .add(fromArray(SPECIES, growth, lane))
                    .intoArray(growth, lane);
        }
    }

    @Override
    public void accumulate(double sign, double[] weight, double[] sum) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, sign);
        for (int e = 0; e < ENTRY; e += WIDTH)
            fromArray(SPECIES, weight, e)
                    .fma(factor, fromArray(SPECIES, sum, e))
                    .intoArray(sum, e);
    }
}
