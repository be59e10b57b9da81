package dev.ettore.method.series;

import dev.ettore.method.Goal;
import dev.ettore.method.sampling.Tally;
import java.util.function.IntToDoubleFunction;

/**
 * Splits a goal between the tail and the noise of one {@link Series}, and the noise among its orders by Neyman's rule:
 * each order's samples go as its deviation over the root of its cost.
 */
final class Budget {
    /** Samples are not spent to bring the noise below this share of the goal. */
    private static final double LEAST_NOISE_SHARE = 0.2;

    /** A pair's effort over that of the pair before, in units of their envelopes' ratio. It errs low, since the new pair's pilot then settles the matter. */
    private static final double EFFORT_GROWTH = 1.2;

    /** A higher order must promise to leave this share of the work, since its pilot is lost if it does not. */
    private static final double PAYING_SHARE = 0.8;

    final Series series;
    private final Goal goal;

    /** By order: the deviation that one sample of each replicate would give, and the operations of a sample. */
    private final double[] spreads;

    private final double[] costs;

    Budget(Series series, Goal goal, IntToDoubleFunction samples, IntToDoubleFunction cost) {
        this.series = series;
        this.goal = goal;
        spreads = new double[series.terms.size()];
        costs = new double[spreads.length];
        for (int k = 0; k < spreads.length; k++) {
            double deviation = series.terms.get(k).deviation();
            if (deviation == 0) continue;
            spreads[k] = deviation * Math.sqrt(samples.applyAsDouble(k));
            costs[k] = cost.applyAsDouble(k);
        }
    }

    double error() {
        return series.error(goal);
    }

    boolean isMet() {
        return error() <= goal.error();
    }

    /** The root of the work for each replicate, times the deviation that it buys, for the orders from {@code lowest} on. */
    private double effort(int lowest) {
        double effort = 0;
        for (int k = lowest; k < spreads.length; k++) effort += spreads[k] * Math.sqrt(costs[k]);
        return effort;
    }

    /** The operations that bring the noise of the orders from {@code lowest} on to this half-width. */
    double work(int lowest, double noise) {
        return Tally.REPLICATES * Math.pow(effort(lowest) / deviation(noise), 2);
    }

    private double deviation(double noise) {
        return noise * goal.averaging() / Series.HALF_WIDTH;
    }

    /** What the tail leaves of the goal if this share of it stays, counting on its own noise to shrink with the rest. */
    private double left(double tailShare) {
        if (!Double.isFinite(series.tailFloor)) return 0;
        double noise = series.statistical / goal.averaging();
        double share = noise > 0 ? noise / (noise + tailShare * (series.tail - series.tailFloor)) : 1;
        return share * (goal.error() - series.systematic - tailShare * series.tailFloor);
    }

    /** The noise to aim at. */
    double noiseGoal() {
        // Samples do nothing against an error that is already past the goal.
        if (series.systematic > goal.error()) return series.systematic / 2;
        return Math.max(LEAST_NOISE_SHARE * goal.error(), 0.97 * left(1));
    }

    /** Whether more samples of these orders cannot meet the goal. */
    boolean isSpent() {
        return series.tailFloor + series.systematic > (1 - LEAST_NOISE_SHARE) * goal.error()
                || (!isMet() && series.statistical / goal.averaging() <= LEAST_NOISE_SHARE * goal.error());
    }

    /** The operations that the goal takes at this order. */
    double work() {
        return isSpent() ? Double.POSITIVE_INFINITY : work(0, noiseGoal());
    }

    /** The operations that two more orders would save, by leaving more of the goal to the noise. */
    double savedByNextPair() {
        double then = left(series.nextShare);
        if (!Double.isFinite(series.tail) || then <= 0) return 0;
        double raised = effort(0) + EFFORT_GROWTH * series.fall * effort(series.top() - 1);
        return PAYING_SHARE * work(0, noiseGoal()) - Tally.REPLICATES * Math.pow(raised / deviation(then), 2);
    }

    /** The samples for each replicate of an order that bring the noise to this half-width. */
    double samples(int order, double noise) {
        return spreads[order] == 0
                ? 0
                : spreads[order] / Math.sqrt(costs[order]) * effort(0) / Math.pow(deviation(noise), 2);
    }
}
