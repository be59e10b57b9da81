package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.keldysh.SubsetSums;
import java.util.Arrays;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * The diagrams of {@code ⟨AB⟩ − ⟨A⟩⟨B⟩}, for sums of densities on two sites. From each sample of AB it takes every way
 * to share the vertices out between A and B. What is left vanishes unless the vertices join the two sites.
 */
public final class ConnectedDiagrams implements Diagrams {
    private static final int PRODUCT = 0;

    /** The operations of copying one entry into a subset's matrices. */
    private static final double COPY_COST = 6;

    /** Its observables are AB, A and B. */
    private final WickDiagrams wick;

    private final Insertion[] terms;

    /** The two are observables of the general diagrams. */
    public ConnectedDiagrams(WickDiagrams general, int first, int second) {
        Insertion[] products = Arrays.stream(general.terms(first))
                .flatMap(a -> Arrays.stream(general.terms(second)).map(b -> a.times(b, general.pfaffian ? 2 : 1)))
                .toArray(Insertion[]::new);
        wick = general.observing(products, general.terms(first), general.terms(second));
        terms = wick.hasTwinSpins ? new Insertion[] {Insertion.standingFor(products)} : products;
    }

    @Override
    public Insertion[] terms(int observable) {
        return terms;
    }

    @Override
    public WickDiagrams general() {
        return wick;
    }

    @Override
    public double sampleCost(int observable, int order) {
        if (wick.hasTwinSpins) return ConnectedTwinIntegrand.cost(wick, order);
        double cost = 2 * wick.sampleCost(PRODUCT, order);
        for (int size = 1; size <= order; size++) {
            double entries = wick.sectors.size() * Math.pow(size * wick.vertexRows() + 1, 2);
            cost += 2
                    * CombinatoricsUtils.binomialCoefficientDouble(order, size)
                    * (wick.treeCost(1, size) + COPY_COST * entries);
        }
        return cost;
    }

    @Override
    public Integrand integrand(int observable, int order, boolean rough) {
        boolean liftsPivots = rough && wick.hasZeroPivots;
        if (!wick.hasTwinSpins) return ofOneTerm(order, liftsPivots);
        Insertion[][] factors = {wick.terms(1), wick.terms(2)};
        Integrand stable = new AllTerms(wick, PRODUCT, order, () -> ofOneTerm(order, liftsPivots));
        return new ConnectedTwinIntegrand(wick, factors, order, liftsPivots, stable);
    }

    private Integrand ofOneTerm(int order, boolean liftsPivots) {
        Integrand product = new WickIntegrand(wick, PRODUCT, order, liftsPivots);
        Factor first = new Factor(1, order, liftsPivots);
        Factor second = new Factor(2, order, liftsPivots);
        int secondTerms = wick.terms(2).length;
        return (draw, out) -> {
            product.evaluate(draw, out);
            for (int lane = 0; lane < LANES; lane++) {
                first.draw.setTerm(lane, draw.picks[order][lane] / secondTerms);
                second.draw.setTerm(lane, draw.picks[order][lane] % secondTerms);
            }
            double[][] a = first.bySubset(draw);
            double[][] b = second.bySubset(draw);
            for (int subset = 0; subset < a.length; subset++)
                for (int lane = 0; lane < LANES; lane++) out[lane] -= a[subset][lane] * b[a.length - 1 - subset][lane];
        };
    }

    private final class Factor {
        final Draw draw;
        private final WickIntegrand integrand;
        private final SubsetSums subsets;
        private final double[][] values;

        Factor(int observable, int order, boolean liftsPivots) {
            draw = new Draw(order, wick.vertices(), wick.terms(observable), Anchor.PLACE);
            integrand = new WickIntegrand(wick, observable, order, liftsPivots);
            subsets = integrand.wick.subsets();
            values = new double[1 << order][LANES];
        }

        /** By subset of the vertices, and lane. */
        double[][] bySubset(Draw vertices) {
            draw.follow(vertices);
            integrand.fill(draw);
            for (int lane = 0; lane < LANES; lane++)
                values[0][lane] = integrand.wick.density(lane, draw.insertion(draw.order, lane));
            for (int subset = 1; subset < values.length; subset++) {
                double[] sum = subsets.sum(subset);
                for (int lane = 0; lane < LANES; lane++)
                    values[subset][lane] =
                            integrand.wick.value(lane, draw.insertion(draw.order, lane), sum, Integer.bitCount(subset));
            }
            return values;
        }
    }
}
