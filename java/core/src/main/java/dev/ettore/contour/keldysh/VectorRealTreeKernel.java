package dev.ettore.contour.keldysh;

import static dev.ettore.contour.keldysh.SchurKernel.LEAST_PIVOT;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.ettore.numeric.kernel.VectorSpeciesChoice;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link RealTreeKernel} with SIMD lanes across samples. */
final class VectorRealTreeKernel implements RealTreeKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;
    private static final int WIDTH = SPECIES.length();
    private static final int HALF = LANES / 2;

    @Override
    public void step(double[] m, double[] weight, double[] p, int full, double b, Level to, double[] growth) {
        int corner = (full - to.size - 1) * (full + 1) * LANES;
        scaleFirstRow(m, weight, p, corner, b, to, growth);
        for (int lane = 0; lane < HALF; lane += WIDTH) subtractRows(m, p, corner + lane, full * LANES, b, to, lane);
    }

    /** Divides row 0 by minus the pivot. */
    private static void scaleFirstRow(
            double[] m, double[] weight, double[] p, int corner, double b, Level to, double[] growth) {
        double[] row = to.row;
        DoubleVector least = DoubleVector.broadcast(SPECIES, LEAST_PIVOT);
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            DoubleVector pivot = fromArray(SPECIES, m, lane);
            pivot = pivot.blend(least, pivot.abs().lt(least));
            pivot.mul(pivot).mul(fromArray(SPECIES, weight, lane)).intoArray(to.weight, lane);
            DoubleVector inverse = DoubleVector.broadcast(SPECIES, -1.0).div(pivot);
            DoubleVector rows = DoubleVector.zero(SPECIES);
            // Stands for the branch's part of the column, which is at most ½.
            DoubleVector columns = DoubleVector.broadcast(SPECIES, 1.0);
            int below = lane;
            // The stride is not a constant to the JIT, which would otherwise unroll so short a loop at a loss.
            for (int j = lane; j < row.length; j += weight.length) {
                DoubleVector entry = fromArray(SPECIES, p, corner + LANES + j)
                        .fma(branch, fromArray(SPECIES, m, LANES + j))
                        .mul(inverse);
                entry.intoArray(row, j);
                rows = entry.fma(entry, rows);
                below += row.length + LANES;
                DoubleVector column = fromArray(SPECIES, m, below);
                columns = column.fma(column, columns);
            }
            rows.fma(columns, fromArray(SPECIES, growth, lane)).intoArray(growth, lane);
        }
    }

    /** Takes a vector from each half of the lanes, since the loop's own work would outweigh that of one. */
    private static void subtractRows(double[] m, double[] p, int corner, int pRow, double b, Level to, int lane) {
        double[] row = to.row;
        double[] out = to.matrix;
        DoubleVector minusBranch = DoubleVector.broadcast(SPECIES, -b);
        int head = 0;
        int shift = corner;
        for (int target = 0; target < out.length; target += row.length) {
            head += row.length + LANES;
            shift += pRow;
            DoubleVector low = fromArray(SPECIES, p, shift).fma(minusBranch, fromArray(SPECIES, m, head + lane));
            DoubleVector high =
                    fromArray(SPECIES, p, shift + HALF).fma(minusBranch, fromArray(SPECIES, m, head + lane + HALF));
            for (int j = lane; j < row.length; j += to.weight.length) {
                low.fma(fromArray(SPECIES, row, j), fromArray(SPECIES, m, head + LANES + j))
                        .intoArray(out, target + j);
                high.fma(fromArray(SPECIES, row, j + HALF), fromArray(SPECIES, m, head + LANES + j + HALF))
                        .intoArray(out, target + j + HALF);
            }
        }
    }

    /** Half of the tree's steps are these, and storing their results would cost more than the arithmetic. */
    @Override
    public void stepAndClose(
            double[] m,
            double[] weight,
            double[] p,
            int full,
            double b,
            Level to,
            double[] growth,
            double sign,
            double[] sum) {
        for (int lane = 0; lane < LANES; lane += WIDTH)
            stepAndClose(
                    m, weight, p, full * LANES, (full - 4) * (full + 1) * LANES + lane, b, lane, growth, 4 * sign, sum);
    }

    private static void stepAndClose(
            double[] m,
            double[] weight,
            double[] p,
            int row,
            int corner,
            double b,
            int lane,
            double[] growth,
            double factor,
            double[] sum) {
        DoubleVector least = DoubleVector.broadcast(SPECIES, LEAST_PIVOT);
        DoubleVector first = fromArray(SPECIES, m, lane);
        first = first.blend(least, first.abs().lt(least));
        DoubleVector inverse = DoubleVector.broadcast(SPECIES, -1.0).div(first);
        DoubleVector branch = DoubleVector.broadcast(SPECIES, b);
        DoubleVector u1 = fromArray(SPECIES, p, corner + LANES)
                .fma(branch, fromArray(SPECIES, m, LANES + lane))
                .mul(inverse);
        DoubleVector u2 = fromArray(SPECIES, p, corner + 2 * LANES)
                .fma(branch, fromArray(SPECIES, m, 2 * LANES + lane))
                .mul(inverse);
        DoubleVector u3 = fromArray(SPECIES, p, corner + 3 * LANES)
                .fma(branch, fromArray(SPECIES, m, 3 * LANES + lane))
                .mul(inverse);
        branch = DoubleVector.broadcast(SPECIES, -b);
        DoubleVector l1 = fromArray(SPECIES, p, corner + row).fma(branch, fromArray(SPECIES, m, 4 * LANES + lane));
        DoubleVector l2 = fromArray(SPECIES, p, corner + 2 * row).fma(branch, fromArray(SPECIES, m, 8 * LANES + lane));
        DoubleVector l3 = fromArray(SPECIES, p, corner + 3 * row).fma(branch, fromArray(SPECIES, m, 12 * LANES + lane));
        u1.fma(u1, u2.fma(u2, u3.mul(u3)))
                .fma(l1.fma(l1, l2.fma(l2, l3.mul(l3))), fromArray(SPECIES, growth, lane))
                .intoArray(growth, lane);
        int at = corner + row + LANES;
        DoubleVector toColumn = fromArray(SPECIES, p, at + row + 2 * LANES);
        DoubleVector toRow = fromArray(SPECIES, p, at + 2 * row + LANES);
        DoubleVector direct = toRow.mul(l2.fma(u3, fromArray(SPECIES, m, 11 * LANES + lane)))
                .sub(toColumn.mul(l3.fma(u2, fromArray(SPECIES, m, 14 * LANES + lane))));
        DoubleVector farRight = toRow.mul(l1.fma(u3, fromArray(SPECIES, m, 7 * LANES + lane)));
        DoubleVector farBelow = toColumn.mul(l3.fma(u1, fromArray(SPECIES, m, 13 * LANES + lane)));
        DoubleVector pivot = l1.fma(u1, fromArray(SPECIES, m, 5 * LANES + lane));
        DoubleVector right = l1.fma(u2, fromArray(SPECIES, m, 6 * LANES + lane));
        DoubleVector below = l2.fma(u1, fromArray(SPECIES, m, 9 * LANES + lane));
        DoubleVector link = fromArray(SPECIES, p, at + LANES);
        DoubleVector evenMinor = pivot.fma(l2.fma(u2, fromArray(SPECIES, m, 10 * LANES + lane)), link.mul(link))
                .sub(right.mul(below));
        DoubleVector rightLink = toRow.mul(fromArray(SPECIES, p, at + 2 * LANES));
        DoubleVector belowLink = toColumn.mul(fromArray(SPECIES, p, at + 2 * row));
        DoubleVector even = pivot.fma(direct, link.fma(rightLink.sub(belowLink), farBelow.mul(right)))
                .sub(below.mul(farRight));
        DoubleVector odd = link.mul(farRight.add(farBelow)).sub(below.fma(rightLink, right.mul(belowLink)));
        evenMinor
                .fma(odd, link.mul(right.sub(below)).mul(even))
                .fma(first.mul(first).mul(factor).mul(fromArray(SPECIES, weight, lane)), fromArray(SPECIES, sum, lane))
                .intoArray(sum, lane);
    }

    /** Both factors of a branch's term are linear in the branch, so only their cross terms survive the sum. */
    @Override
    public void close(double[] m, double[] weight, double[] p, int full, double sign, double[] sum) {
        int row = full * LANES;
        DoubleVector scale = DoubleVector.broadcast(SPECIES, 4 * sign);
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            int at = (full - 3) * (full + 1) * LANES + lane;
            DoubleVector pivot = fromArray(SPECIES, m, lane);
            DoubleVector right = fromArray(SPECIES, m, LANES + lane);
            DoubleVector below = fromArray(SPECIES, m, 3 * LANES + lane);
            DoubleVector link = fromArray(SPECIES, p, at + LANES);
            DoubleVector toColumn = fromArray(SPECIES, p, at + row + 2 * LANES);
            DoubleVector toRow = fromArray(SPECIES, p, at + 2 * row + LANES);
            DoubleVector farRight = toRow.mul(fromArray(SPECIES, m, 2 * LANES + lane));
            DoubleVector farBelow = toColumn.mul(fromArray(SPECIES, m, 6 * LANES + lane));
            DoubleVector rightLink = toRow.mul(fromArray(SPECIES, p, at + 2 * LANES));
            DoubleVector belowLink = toColumn.mul(fromArray(SPECIES, p, at + 2 * row));
            DoubleVector direct = toRow.mul(fromArray(SPECIES, m, 5 * LANES + lane))
                    .sub(toColumn.mul(fromArray(SPECIES, m, 7 * LANES + lane)));
            DoubleVector evenMinor = pivot.fma(fromArray(SPECIES, m, 4 * LANES + lane), link.mul(link))
                    .sub(right.mul(below));
            DoubleVector even = pivot.fma(direct, link.fma(rightLink.sub(belowLink), farBelow.mul(right)))
                    .sub(below.mul(farRight));
            DoubleVector odd = link.mul(farRight.add(farBelow)).sub(below.fma(rightLink, right.mul(belowLink)));
            evenMinor
                    .fma(odd, link.mul(right.sub(below)).mul(even))
                    .fma(scale.mul(fromArray(SPECIES, weight, lane)), fromArray(SPECIES, sum, lane))
                    .intoArray(sum, lane);
        }
    }
}
