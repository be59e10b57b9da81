package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.LANES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.ettore.numeric.kernel.VectorSpeciesChoice;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link PairKernel} with SIMD lanes. Both factors of a term are linear in the branch, so only their cross terms survive. */
final class VectorPairKernel implements PairKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;

    @Override
    public void eliminate(Pairs pairs, int at, double link, double observableLink) {
        double[] from = pairs.before;
        double[] to = pairs.places;
        DoubleVector shift = DoubleVector.broadcast(SPECIES, link);
        DoubleVector observableShift = DoubleVector.broadcast(SPECIES, observableLink);
        for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
            int i = at + lane;
            DoubleVector inverse = fromArray(SPECIES, pairs.inverses, lane);
            DoubleVector row = fromArray(SPECIES, from, i + ROW).add(shift).mul(inverse);
            DoubleVector column = fromArray(SPECIES, from, i + COLUMN).sub(shift);
            DoubleVector right = fromArray(SPECIES, pairs.observableRow, lane)
                    .add(observableShift)
                    .mul(inverse)
                    .fma(column, fromArray(SPECIES, from, i + SUM));
            DoubleVector below = fromArray(SPECIES, pairs.observableColumn, lane)
                    .sub(observableShift)
                    .fma(row, fromArray(SPECIES, from, i + DIFFERENCE));
            row.intoArray(to, i + ROW);
            column.intoArray(to, i + COLUMN);
            column.fma(row, fromArray(SPECIES, from, i + DIAGONAL)).intoArray(to, i + DIAGONAL);
            right.add(below).intoArray(to, i + SUM);
            right.sub(below).intoArray(to, i + DIFFERENCE);
        }
    }

    @Override
    public void close(Pairs pairs, double[] sum) {
        for (int x = 0; x < pairs.earlier; x++) {
            for (int lane = 0; lane < LANES; lane += SPECIES.length()) closeRow(pairs, x, lane, sum);
        }
    }

    private static void closeRow(Pairs pairs, int x, int lane, double[] sum) {
        double[] places = pairs.places;
        double[] entries = pairs.entries;
        double[] links = pairs.links;
        double[] factors = pairs.laterFactors;
        int own = x * PLACE + lane;
        DoubleVector row = fromArray(SPECIES, places, own + ROW);
        DoubleVector column = fromArray(SPECIES, places, own + COLUMN);
        DoubleVector pivot = fromArray(SPECIES, places, own + DIAGONAL);
        DoubleVector observableSum = fromArray(SPECIES, places, own + SUM);
        DoubleVector farBelow =
                observableSum.sub(fromArray(SPECIES, places, own + DIFFERENCE)).mul(0.5);
        DoubleVector minusFarRight = farBelow.sub(observableSum);
        DoubleVector minusObservableLink = DoubleVector.broadcast(SPECIES, -pairs.observableLinks[x]);
        DoubleVector total = DoubleVector.zero(SPECIES);
        int other = pairs.earlier * PLACE + lane;
        int pair = x * factors.length;
        // The stride is not a constant to the JIT, which would otherwise split and unroll so short a loop at a loss.
        for (int y = 0, step = sum.length / LANES; y < factors.length; y += step, other += PLACE) {
            DoubleVector link = DoubleVector.broadcast(SPECIES, links[pair + y]);
            int at = 2 * (pair + y) * LANES + lane;
            DoubleVector right = column.fma(fromArray(SPECIES, places, other + ROW), fromArray(SPECIES, entries, at));
            DoubleVector below =
                    row.fma(fromArray(SPECIES, places, other + COLUMN), fromArray(SPECIES, entries, at + LANES));
            DoubleVector evenMinor = pivot.fma(fromArray(SPECIES, places, other + DIAGONAL), link.mul(link))
                    .sub(right.mul(below));
            DoubleVector evenLink = pivot.fma(
                    fromArray(SPECIES, places, other + DIFFERENCE), right.fma(farBelow, below.mul(minusFarRight)));
            DoubleVector oddLink = link.fma(observableSum, minusObservableLink.mul(right.add(below)));
            total = evenMinor
                    .fma(oddLink, link.mul(right.sub(below)).mul(evenLink))
                    .fma(DoubleVector.broadcast(SPECIES, factors[y]), total);
        }
        total.mul(4 * pairs.couplings[x]).add(fromArray(SPECIES, sum, lane)).intoArray(sum, lane);
    }
}
