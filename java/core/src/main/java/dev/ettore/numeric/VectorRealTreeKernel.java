package dev.ettore.numeric;

import static dev.ettore.numeric.SchurKernel.LANES;
import static dev.ettore.numeric.SchurKernel.LEAST_PIVOT;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link RealTreeKernel} with SIMD lanes across samples. */
final class VectorRealTreeKernel implements RealTreeKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = SPECIES.length();

    @Override
    public void fork(double[] m, double[] weight, double[] p, int full, Fork to, double[] growth) {
        int n = to.size + 1;
        int corner = (full - n) * (full + 1) * LANES;
        scaleFirstRow(m, weight, p, corner, to);
        for (int i = 1; i < n; i++)
            subtractRow(m, i * n * LANES, p, corner + i * full * LANES, to, (i - 1) * to.plusRow.length, growth);
    }

    /** Divides row 0 by minus the pivot. */
    private static void scaleFirstRow(double[] m, double[] weight, double[] p, int corner, Fork to) {
        DoubleVector least = DoubleVector.broadcast(SPECIES, LEAST_PIVOT);
        DoubleVector minusOne = DoubleVector.broadcast(SPECIES, -1.0);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector pivot = fromArray(SPECIES, m, lane);
            pivot = pivot.blend(least, pivot.abs().lt(least));
            pivot.mul(pivot).mul(fromArray(SPECIES, weight, lane)).intoArray(to.weight, lane);
            DoubleVector inverse = minusOne.div(pivot);
            // The stride is not a constant to the JIT, which would otherwise unroll so short a loop at a loss.
            for (int j = lane; j < to.plusRow.length; j += weight.length) {
                DoubleVector entry = fromArray(SPECIES, m, LANES + j);
                DoubleVector shift = fromArray(SPECIES, p, corner + LANES + j);
                entry.add(shift).mul(inverse).intoArray(to.plusRow, j);
                entry.sub(shift).mul(inverse).intoArray(to.minusRow, j);
            }
        }
    }

    private static void subtractRow(double[] m, int head, double[] p, int shift, Fork to, int target, double[] growth) {
        double[] plusRow = to.plusRow;
        double[] minusRow = to.minusRow;
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector column = fromArray(SPECIES, m, head + lane);
            DoubleVector branch = fromArray(SPECIES, p, shift + lane);
            DoubleVector plusColumn = column.sub(branch);
            DoubleVector minusColumn = column.add(branch);
            DoubleVector squares = fromArray(SPECIES, growth, lane);
            for (int j = lane; j < plusRow.length; j += growth.length) {
                DoubleVector entry = fromArray(SPECIES, m, head + LANES + j);
                DoubleVector plus = plusColumn.fma(fromArray(SPECIES, plusRow, j), entry);
                DoubleVector minus = minusColumn.fma(fromArray(SPECIES, minusRow, j), entry);
                plus.intoArray(to.plus, target + j);
                minus.intoArray(to.minus, target + j);
                squares = squares.add(plus.fma(plus, minus.mul(minus)));
            }
            squares.intoArray(growth, lane);
        }
    }

    @Override
    public void close(double[] m, double[] weight, double[] p, int full, double sign, double[] sum) {
        int corner = (full - 3) * (full + 1) * LANES;
        closeBranch(m, weight, p, corner, full * LANES, 1, 2 * sign, sum);
        closeBranch(m, weight, p, corner, full * LANES, -1, -2 * sign, sum);
    }

    private static void closeBranch(
            double[] m, double[] weight, double[] p, int corner, int row, double b, double factor, double[] sum) {
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        DoubleVector scale = DoubleVector.broadcast(SPECIES, factor);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            int at = corner + lane;
            DoubleVector pivot = fromArray(SPECIES, m, lane);
            DoubleVector right = fromArray(SPECIES, p, at + LANES).fma(branch, fromArray(SPECIES, m, LANES + lane));
            DoubleVector farRight =
                    fromArray(SPECIES, p, at + 2 * LANES).fma(branch, fromArray(SPECIES, m, 2 * LANES + lane));
            DoubleVector minusBelow =
                    fromArray(SPECIES, p, at + row).mul(branch).sub(fromArray(SPECIES, m, 3 * LANES + lane));
            DoubleVector minusFarBelow =
                    fromArray(SPECIES, p, at + 2 * row).mul(branch).sub(fromArray(SPECIES, m, 6 * LANES + lane));
            DoubleVector minor = pivot.fma(fromArray(SPECIES, m, 4 * LANES + lane), minusBelow.mul(right));
            DoubleVector upper = pivot.fma(fromArray(SPECIES, m, 5 * LANES + lane), minusBelow.mul(farRight));
            DoubleVector lower = pivot.fma(fromArray(SPECIES, m, 7 * LANES + lane), minusFarBelow.mul(right));
            DoubleVector link = upper.mul(fromArray(SPECIES, p, at + 2 * row + LANES))
                    .sub(lower.mul(fromArray(SPECIES, p, at + row + 2 * LANES)));
            link.mul(minor)
                    .fma(scale.mul(fromArray(SPECIES, weight, lane)), fromArray(SPECIES, sum, lane))
                    .intoArray(sum, lane);
        }
    }
}
