package dev.ettore.method.summed.diagram;

import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import java.util.Arrays;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.LegendreRuleFactory;
import org.hipparchus.util.Pair;

/** One term of the series without sampling, to a tolerance. */
public interface Quadrature {
    /** It keeps the rules that it has found, and unlike the general factory takes no time to make. */
    LegendreRuleFactory RULES = new LegendreRuleFactory();

    Quadrature NONE = new Quadrature() {
        @Override
        public double cost() {
            return Double.POSITIVE_INFINITY;
        }

        @Override
        public Estimator.Integral integrate(Pool pool, Deadline deadline) {
            return new Estimator.Integral(0, Double.POSITIVE_INFINITY);
        }
    };

    /** The work in operations, which is infinite where it cannot be done. */
    double cost();

    /** Its error may come out above the tolerance. */
    Estimator.Integral integrate(Pool pool, Deadline deadline);

    /** The error of the finer of two rules. They can agree by accident, so it is never taken as far below the tolerance. */
    static double error(double coarse, double fine, double tolerance) {
        return Math.max(Math.abs(fine - coarse), tolerance / 4);
    }

    /** The Gauss–Legendre rule on the unit interval. */
    static GaussIntegrator legendre(int nodes) {
        Pair<double[], double[]> rule = RULES.getRule(nodes);
        return new GaussIntegrator(
                Arrays.stream(rule.getFirst()).map(x -> (x + 1) / 2).toArray(),
                Arrays.stream(rule.getSecond()).map(weight -> weight / 2).toArray());
    }
}
