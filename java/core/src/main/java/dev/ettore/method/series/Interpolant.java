package dev.ettore.method.series;

import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.series.error.PartialSum;
import dev.ettore.method.series.error.Term;
import dev.ettore.numeric.ChebyshevGrid;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The terms above order 0 as polynomials in time, through their values at the nodes of a {@link ChebyshevGrid}, with an estimate of the error of that.
 * Its constants are chosen, and {@code ci/check-coverage} checks them.
 */
final class Interpolant {
    /** A miss at a checked point counts once it is this many standard errors, which noise passes once in 1,000 times. */
    private static final double SIGNIFICANT = 3.3;

    /** A few points seldom land where the interpolant is worst. */
    private static final double UNSEEN_PEAK = 3;

    /** The lowest orders have the least noise and most of the signal, so they are also checked alone. */
    private static final int CHECKED_ORDERS = 2;

    private final ChebyshevGrid grid;
    private final List<PartialSum> nodes;

    /** An estimate of the error between the nodes. */
    final double roughness;

    /** {@code checks} holds series that it was not fitted to, by their position on the grid's interval. */
    Interpolant(ChebyshevGrid grid, List<PartialSum> nodes, Map<Double, PartialSum> checks) {
        this.grid = grid;
        this.nodes = nodes;
        double miss = 0;
        for (Map.Entry<Double, PartialSum> check : checks.entrySet())
            miss = Math.max(miss, miss(check.getKey(), check.getValue()));
        roughness = Math.max(lastCoefficients(), UNSEEN_PEAK * miss);
    }

    /** The weighted sum, over the nodes, of their orders from {@code lowest} to {@code highest}. */
    private Term combined(double[] weights, int lowest, int highest) {
        Term sum = Term.exact(0);
        for (int j = 0; j < weights.length; j++)
            sum = sum.plus(nodes.get(j).sum(lowest, highest).times(weights[j]));
        return sum;
    }

    /** The same for one order, without its envelope. It runs for every time, so it makes no objects on the way. */
    private Term combined(double[] weights, int order) {
        double value = 0;
        double variance = 0;
        double systematic = 0;
        for (int j = 0; j < weights.length; j++) {
            if (order >= nodes.get(j).terms.size()) continue;
            Term term = nodes.get(j).terms.get(order);
            value += weights[j] * term.value();
            variance += weights[j] * weights[j] * term.deviation() * term.deviation();
            systematic += Math.abs(weights[j]) * term.systematic();
        }
        return new Term(value, Math.sqrt(variance), systematic, 0);
    }

    /** Twice what the last two Chebyshev coefficients hold beyond their noise. It cannot see what aliases onto the others. */
    private double lastCoefficients() {
        double total = 0;
        for (int degree = grid.nodes() - 1; degree <= grid.nodes(); degree++) {
            Term coefficient = combined(grid.weightsOfDegree(degree), 1, Settings.MAX_ORDER);
            total += 2 * Math.max(0, Math.abs(coefficient.value()) - PartialSum.HALF_WIDTH * coefficient.deviation());
        }
        return total;
    }

    private double miss(double position, PartialSum check) {
        double[] weights = grid.weightsAt(position);
        double alone = 0;
        for (int k = 1; k <= CHECKED_ORDERS; k++) alone += significant(combined(weights, k), check.sum(k, k), 0);
        double tails = check.tail;
        for (int j = 0; j < weights.length; j++) tails += Math.abs(weights[j]) * nodes.get(j).tail;
        // The tails are wide estimates, and the true ones are smooth, so half of them is allowance enough.
        return Math.max(
                alone,
                significant(combined(weights, 1, Settings.MAX_ORDER), check.sum(1, Settings.MAX_ORDER), tails / 2));
    }

    private static double significant(Term fitted, Term found, double allowance) {
        Term difference = fitted.plus(found.times(-1));
        double size = Math.abs(difference.value());
        return size > SIGNIFICANT * difference.deviation() + difference.systematic() + allowance ? size : 0;
    }

    /** The value at a position, given order 0 there. It has no reason yet. */
    Estimate at(
            double position,
            MajoranaObservable observable,
            double time,
            double coupling,
            double free,
            double coneError) {
        double[] weights = grid.weightsAt(position);
        // The cone errs in order 0, here, and again in each node's correction.
        double truncation = (position == 1 ? 0 : roughness) + coneError * observable.norm();
        for (int j = 0; j < weights.length; j++)
            truncation += Math.abs(weights[j]) * nodes.get(j).truncation(observable);
        List<Estimate.Order> orders = new ArrayList<>(List.of(new Estimate.Order(0, free, 0)));
        int count = nodes.stream().mapToInt(node -> node.terms.size()).max().orElseThrow();
        Term sum = Term.exact(free);
        for (int k = 1; k < count; k++) {
            Term term = combined(weights, k);
            orders.add(new Estimate.Order(k, term.value(), PartialSum.HALF_WIDTH * term.deviation()));
            sum = sum.plus(term);
        }
        return new Estimate(
                observable.name(),
                time,
                coupling,
                sum.value(),
                PartialSum.HALF_WIDTH * sum.deviation(),
                truncation,
                "",
                orders,
                Optional.empty());
    }
}
