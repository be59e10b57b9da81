package dev.ettore.numeric;

import static dev.ettore.numeric.SchurKernel.LANES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link PairKernel} with SIMD lanes. Both factors of a term are linear in the branch, so only their cross terms survive. */
final class VectorPairKernel implements PairKernel {
    private static final VectorSpecies<Double> SPECIES = VectorSpeciesChoice.DOUBLES;

    @Override
    public void eliminate(
            double[] from,
            int at,
            double link,
            double probeLink,
            double[] inverses,
            double[] probeRow,
            double[] probeColumn,
            double[] to) {
        DoubleVector shift = DoubleVector.broadcast(SPECIES, link);
        DoubleVector probeShift = DoubleVector.broadcast(SPECIES, probeLink);
        for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
            int i = at + lane;
            DoubleVector inverse = fromArray(SPECIES, inverses, lane);
            DoubleVector row = fromArray(SPECIES, from, i + ROW).add(shift).mul(inverse);
            DoubleVector column = fromArray(SPECIES, from, i + COLUMN).sub(shift);
            DoubleVector right = fromArray(SPECIES, probeRow, lane)
                    .add(probeShift)
                    .mul(inverse)
                    .fma(column, fromArray(SPECIES, from, i + SUM));
            DoubleVector below = fromArray(SPECIES, probeColumn, lane)
                    .sub(probeShift)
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
        int own = x * PLACE + lane;
        DoubleVector row = fromArray(SPECIES, places, own + ROW);
        DoubleVector column = fromArray(SPECIES, places, own + COLUMN);
        DoubleVector pivot = fromArray(SPECIES, places, own + DIAGONAL);
        DoubleVector probeSum = fromArray(SPECIES, places, own + SUM);
        DoubleVector probeDifference = fromArray(SPECIES, places, own + DIFFERENCE);
        DoubleVector probeLink = DoubleVector.broadcast(SPECIES, pairs.probeLinks[x]);
        DoubleVector total = DoubleVector.zero(SPECIES);
        for (int y = 0; y < pairs.later; y++) {
            int other = (pairs.earlier + y) * PLACE + lane;
            int pair = x * pairs.later + y;
            DoubleVector link = DoubleVector.broadcast(SPECIES, pairs.links[pair]);
            DoubleVector right = column.fma(
                    fromArray(SPECIES, places, other + ROW),
                    fromArray(SPECIES, pairs.entries, 2 * pair * LANES + lane));
            DoubleVector below = row.fma(
                    fromArray(SPECIES, places, other + COLUMN),
                    fromArray(SPECIES, pairs.entries, (2 * pair + 1) * LANES + lane));
            DoubleVector both = right.add(below);
            DoubleVector apart = right.sub(below);
            DoubleVector evenMinor = pivot.fma(
                    fromArray(SPECIES, places, other + DIAGONAL), link.mul(link).sub(right.mul(below)));
            DoubleVector evenLink = pivot.fma(
                    fromArray(SPECIES, places, other + DIFFERENCE),
                    probeSum.mul(apart).sub(probeDifference.mul(both)).mul(0.5));
            DoubleVector oddLink = link.mul(probeSum).sub(probeLink.mul(both));
            double factor = pairs.couplings[pairs.earlier + y] * pairs.probeLinks[pairs.earlier + y];
            total = evenMinor
                    .fma(oddLink, link.mul(apart).mul(evenLink))
                    .fma(DoubleVector.broadcast(SPECIES, factor), total);
        }
        total.mul(4 * pairs.couplings[x]).add(fromArray(SPECIES, sum, lane)).intoArray(sum, lane);
    }
}
