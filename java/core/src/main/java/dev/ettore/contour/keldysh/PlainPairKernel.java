package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.LANES;

/** The scalar twin of {@link VectorPairKernel}, which takes the earlier vertex's two branches in turn. */
final class PlainPairKernel implements PairKernel {
    @Override
    public void eliminate(Pairs pairs, int at, double link, double observableLink) {
        double[] from = pairs.before;
        double[] to = pairs.places;
        for (int lane = 0; lane < LANES; lane++) {
            int i = at + lane;
            double inverse = pairs.inverses[lane];
            double row = (from[i + ROW] + link) * inverse;
            double column = from[i + COLUMN] - link;
            double right = from[i + SUM] + column * (pairs.observableRow[lane] + observableLink) * inverse;
            double below = from[i + DIFFERENCE] + (pairs.observableColumn[lane] - observableLink) * row;
            to[i + ROW] = row;
            to[i + COLUMN] = column;
            to[i + DIAGONAL] = from[i + DIAGONAL] + column * row;
            to[i + SUM] = right + below;
            to[i + DIFFERENCE] = right - below;
        }
    }

    @Override
    public void close(Pairs pairs, double[] sum) {
        for (int x = 0; x < pairs.earlier; x++) {
            for (int y = 0; y < pairs.later; y++) {

                double factor = 2 * pairs.couplings[x] * pairs.laterFactors[y];
                for (int lane = 0; lane < LANES; lane++)
                    sum[lane] += factor * (branch(pairs, x, y, lane, 1) - branch(pairs, x, y, lane, -1));
            }
        }
    }

    private static double branch(Pairs pairs, int x, int y, int lane, int b) {
        double[] places = pairs.places;
        int own = x * PLACE + lane;
        int other = (pairs.earlier + y) * PLACE + lane;
        int pair = x * pairs.later + y;
        double right = pairs.entries[2 * pair * LANES + lane]
                + places[own + COLUMN] * places[other + ROW]
                + b * pairs.links[pair];
        double below = pairs.entries[(2 * pair + 1) * LANES + lane]
                + places[other + COLUMN] * places[own + ROW]
                - b * pairs.links[pair];
        double farRight = (places[own + SUM] + places[own + DIFFERENCE]) / 2 + b * pairs.observableLinks[x];
        double farBelow = places[own + SUM] - farRight;
        double pivot = places[own + DIAGONAL];
        return (pivot * places[other + DIAGONAL] - below * right)
                * (pivot * places[other + DIFFERENCE] - below * farRight + farBelow * right);
    }
}
