package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import java.util.Arrays;

/** A family that shares the draw and the vertices' contractions. Each term of each member has its own elimination. */
final class WickFamily implements FamilyIntegrand {
    private final WickDiagrams diagrams;
    private final WickIntegrand integrand;
    private final Draw own;

    WickFamily(WickDiagrams diagrams, int first, int order, boolean liftsPivots) {
        this.diagrams = diagrams;
        Insertion[] shape = {diagrams.terms(first)[0]};
        integrand = new WickIntegrand(diagrams.observing(shape), 0, order, liftsPivots);
        own = new Draw(order, diagrams.vertices(), shape, Anchor.NONE);
    }

    static double cost(WickDiagrams diagrams, int[] family, int order) {
        return diagrams.sampleCost(family[0], order) / family.length
                + diagrams.terms(family[0]).length
                        * (diagrams.treeCost(family[0], order) + order * diagrams.sectors.size() * diagrams.pairCost());
    }

    @Override
    public void evaluate(Draw draw, int[] members, double[][] out) {
        own.follow(draw);
        integrand.fill(own);
        for (int m = 0; m < members.length; m++) {
            Arrays.fill(out[m], 0);
            for (Insertion term : diagrams.terms(members[m])) {
                integrand.replaceTerm(term, draw.time);
                integrand.wick.evaluate();
                for (int lane = 0; lane < LANES; lane++) out[m][lane] += integrand.wick.value(lane, term);
            }
        }
    }
}
