package dev.ettore.numeric;

import static dev.ettore.numeric.SchurKernel.LANES;

/** {@link RealTreeKernel#close} on a symmetric problem, summed over every place of its two vertices. */
public interface PairKernel {
    /** The runs of lanes that one place takes in {@link Pairs#places}, and where each starts. */
    int PLACE = 5 * LANES;

    /** The place's entry in the row of the pivot before, over minus that pivot, and its entry in that column. */
    int ROW = 0;

    int COLUMN = LANES;

    /** After that pivot: the diagonal entry, and the entry in the observable's column plus and minus that in its row. */
    int DIAGONAL = 2 * LANES;

    int SUM = 3 * LANES;
    int DIFFERENCE = 4 * LANES;

    /** The places of the earlier vertex and then those of the later one, and their pairs by earlier and later. */
    final class Pairs {
        public final int earlier;
        public final int later;
        public final double[] places;

        /** By place of the earlier vertex: its coefficient, and its entry of P with the observable. */
        public final double[] couplings;

        public final double[] probeLinks;

        /** By place of the later vertex: the product of those two. */
        public final double[] laterFactors;

        /** By pair: its entry of P, and the two runs of its entries above and below the diagonal before the pivot. */
        public final double[] links;

        public final double[] entries;

        public Pairs(int earlier, int later) {
            this.earlier = earlier;
            this.later = later;
            places = new double[(earlier + later) * PLACE];
            couplings = new double[earlier];
            probeLinks = new double[earlier];
            laterFactors = new double[later];
            links = new double[earlier * later];
            entries = new double[2 * links.length * LANES];
        }
    }

    /**
     * Eliminates the pivot before from the place at {@code at}. In {@code from}, its ROW and COLUMN are the bare entries,
     * and its SUM and DIFFERENCE are the entries in the observable's column and row. The links carry the branch's sign.
     *
     * @param inverses minus one over the pivot
     * @param probeRow the observable's entry in the pivot's row, as {@code probeColumn} is that in its column
     */
    void eliminate(
            double[] from,
            int at,
            double link,
            double probeLink,
            double[] inverses,
            double[] probeRow,
            double[] probeColumn,
            double[] to);

    /** Adds the sum to each lane. */
    void close(Pairs pairs, double[] sum);
}
