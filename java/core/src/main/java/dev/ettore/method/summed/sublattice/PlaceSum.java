package dev.ettore.method.summed.sublattice;

import static dev.ettore.contour.keldysh.PairKernel.PLACE;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.keldysh.PairKernel;
import dev.ettore.contour.keldysh.PairKernel.Pairs;
import dev.ettore.contour.keldysh.RealTree;
import dev.ettore.contour.keldysh.SchurKernel;
import java.util.Arrays;
import java.util.List;

/**
 * The order-4 integrand of a density, summed over the places of its vertices 0 (the earliest) to 3:
 *
 * <pre>
 * Σ_places Π_j v_j Σ_b (Π_j b_j) det M(b) det M'(b)
 * </pre>
 *
 * M holds the contractions of the vertices and the observable, and M' those of the vertices alone, as in {@link RealTree}.
 * Eliminating a vertex changes an entry between two later ones in a way that depends on those two only. So vertices 0 and 1 are
 * eliminated once for all places of 2 and 3, which a {@link PairKernel} then sums at a few operations a term. Vertices 1 to 3 have
 * fixed times, and the lanes run over the times and places of vertex 0.
 */
final class PlaceSum {
    /** The least product of the two pivots. The determinants change by no more, and rounding stays near 1e-7. */
    private static final double LEAST_MINOR = 1e-9;

    /** The places of a vertex at one time, in the field's unit, and the weight of that time in the integral. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Layer(double steps, double weight, int[] sites) {}

    private final SublatticeField field;
    private final PairKernel kernel;
    private final double[] couplings;
    private final Pairs pairs;

    /** The places of vertices 1, 2 and 3 and then the observable, which the matrices below go by. */
    private final int[] sites;

    private final double[] steps;
    private final int firstPaired;
    private final int observable;

    /** For i before j in that list: the state's correlation of the two (also for i = j), and half their anticommutator. */
    private final double[][] correlations;

    private final double[][] links;

    /** By j: {@code −M_0j / M_00} and {@code M_j0}. Eliminating vertex 0 adds {@code columns[i] × rows[j]} to {@code M_ij}. */
    private final double[][] rows;

    private final double[][] columns;
    private final double[] firstPivots = new double[LANES];
    private final double[] firstWeights = new double[LANES];

    private final double[] weights = new double[LANES];
    private final double[] closed = new double[LANES];

    /** The couplings are by site, and the layers those of vertices 1, 2 and 3 and the observable. */
    PlaceSum(SublatticeField field, double[] couplings, List<Layer> layers, PairKernel kernel) {
        this.field = field;
        this.couplings = couplings;
        this.kernel = kernel;
        sites = layers.stream()
                .flatMapToInt(layer -> Arrays.stream(layer.sites))
                .toArray();
        firstPaired = layers.getFirst().sites.length;
        observable = sites.length - 1;
        steps = new double[sites.length];
        correlations = new double[sites.length][sites.length];
        links = new double[sites.length][sites.length];
        int start = 0;
        for (Layer layer : layers) {
            Arrays.fill(steps, start, start + layer.sites.length, layer.steps);
            for (int j = start; j < start + layer.sites.length; j++) {
                correlations[j][j] = field.at(sites[j], sites[j], 2 * layer.steps);
                for (int i = 0; i < start; i++) {
                    correlations[i][j] = field.at(sites[j], sites[i], layer.steps + steps[i]);
                    links[i][j] = field.at(sites[j], sites[i], layer.steps - steps[i]);
                }
            }
            start += layer.sites.length;
        }
        pairs = new Pairs(layers.get(1).sites.length, layers.get(2).sites.length);
        Arrays.setAll(
                pairs.laterFactors,
                y -> couplings[sites[observable - pairs.later + y]] * links[observable - pairs.later + y][observable]);
        for (int i = 0; i < pairs.earlier; i++) {
            pairs.couplings[i] = couplings[sites[firstPaired + i]];
            pairs.observableLinks[i] = links[firstPaired + i][observable];
            System.arraycopy(
                    links[firstPaired + i], observable - pairs.later, pairs.links, i * pairs.later, pairs.later);
        }
        rows = new double[sites.length][LANES];
        columns = new double[sites.length][LANES];
    }

    /** The weighted sum over these layers of the earliest vertex. Its left branch stands for both. */
    double over(List<Layer> earliest) {
        double sum = 0;
        int lane = 0;
        for (Layer layer : earliest) {
            for (int site : layer.sites) {
                loadEarliest(lane++, site, layer);
                if (lane < LANES) continue;
                sum += lanes();
                lane = 0;
            }
        }
        Arrays.fill(firstWeights, lane, LANES, 0);
        return 2 * (lane == 0 ? sum : sum + lanes());
    }

    private void loadEarliest(int lane, int site, Layer layer) {
        double pivot = guarded(field.at(site, site, 2 * layer.steps), SchurKernel.LEAST_PIVOT);
        firstPivots[lane] = pivot;
        firstWeights[lane] = layer.weight * couplings[site] * pivot * pivot;
        for (int j = 0; j < sites.length; j++) {
            double correlation = field.at(site, sites[j], steps[j] + layer.steps);
            double link = field.at(site, sites[j], steps[j] - layer.steps);
            rows[j][lane] = -(correlation + link) / pivot;
            columns[j][lane] = correlation - link;
        }
    }

    private static double guarded(double pivot, double least) {
        return Math.abs(pivot) < least ? least : pivot;
    }

    /** Writes {@code M_ij} with vertex 0 eliminated. */
    private void entry(int i, int j, double[] out, int at) {
        double correlation = i < j ? correlations[i][j] : correlations[j][i];
        double[] column = columns[i];
        double[] row = rows[j];
        for (int lane = 0; lane < LANES; lane++) out[at + lane] = correlation + column[lane] * row[lane];
    }

    private double lanes() {
        for (int i = firstPaired; i < observable; i++) {
            int at = (i - firstPaired) * PLACE;
            entry(i, i, pairs.before, at + PairKernel.DIAGONAL);
            entry(i, observable, pairs.before, at + PairKernel.SUM);
            entry(observable, i, pairs.before, at + PairKernel.DIFFERENCE);
        }
        int at = 0;
        for (int i = firstPaired; i < firstPaired + pairs.earlier; i++) {
            for (int j = observable - pairs.later; j < observable; j++, at += 2 * LANES) {
                entry(i, j, pairs.entries, at);
                entry(j, i, pairs.entries, at + LANES);
            }
        }
        double sum = 0;
        for (int second = 0; second < firstPaired; second++) sum += couplings[sites[second]] * withSecond(second);
        return sum;
    }

    private double withSecond(int second) {
        double[] inverses = pairs.inverses;
        entry(second, second, inverses, 0);
        for (int lane = 0; lane < LANES; lane++) {
            double pivot =
                    guarded(inverses[lane], firstWeights[lane] == 0 ? 1 : LEAST_MINOR / Math.abs(firstPivots[lane]));
            inverses[lane] = -1 / pivot;
            weights[lane] = firstWeights[lane] * pivot * pivot;
        }
        entry(second, observable, pairs.observableRow, 0);
        entry(observable, second, pairs.observableColumn, 0);
        for (int i = firstPaired; i < observable; i++) {
            entry(second, i, pairs.before, (i - firstPaired) * PLACE + PairKernel.ROW);
            entry(i, second, pairs.before, (i - firstPaired) * PLACE + PairKernel.COLUMN);
        }
        double sum = 0;
        for (int b = 1; b >= -1; b -= 2) {
            for (int i = firstPaired; i < observable; i++)
                kernel.eliminate(pairs, (i - firstPaired) * PLACE, b * links[second][i], b * links[second][observable]);
            Arrays.fill(closed, 0);
            kernel.close(pairs, closed);
            for (int lane = 0; lane < LANES; lane++) sum += b * weights[lane] * closed[lane];
        }
        return sum;
    }
}
