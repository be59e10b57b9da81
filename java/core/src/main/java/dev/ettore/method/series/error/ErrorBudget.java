package dev.ettore.method.series.error;

import dev.ettore.method.Goal;
import dev.ettore.method.sampling.Tally;
import java.util.function.IntToDoubleFunction;

/**
 * Splits a goal between the truncation error and the noise of one partial sum, and the noise among its orders. The
 * Neyman allocation reaches a standard error s at the least work, {@code (S / s)²}, with the sample sizes
 *
 * <pre>
 * n_k = (σ_k / √c_k) S / s²,   S = Σ_k σ_k √c_k
 * </pre>
 *
 * Here σ_k is the standard deviation of one sample of order k, and c_k its cost.
 * See Neyman, "On the Two Different Aspects of the Representative Method" (1934).
 */
public final class ErrorBudget {
    // All chosen, not fitted. They steer only the cost, which the benchmarks check.
    /** Samples are not spent to bring the noise below this share of the goal. */
    private static final double LEAST_NOISE_SHARE = 0.2;

    /** The noise aims a little lower than it must, so that a round does not just miss. */
    private static final double MARGIN = 0.97;

    /** A pair's part of S over that of the pair before, in units of their envelopes' ratio. It errs low: a pilot then tells. */
    private static final double EFFORT_GROWTH = 1.2;

    /** A higher order must promise to leave this share of the work, since its pilot is lost if it does not. */
    private static final double PAYING_SHARE = 0.8;

    public final PartialSum sum;
    private final Goal goal;

    /** By order: σ of a round of one sample from each replicate, and the operations of a single sample. */
    private final double[] sigma;

    private final double[] cost;

    public ErrorBudget(PartialSum sum, Goal goal, IntToDoubleFunction samples, IntToDoubleFunction costs) {
        this.sum = sum;
        this.goal = goal;
        sigma = new double[sum.terms.size()];
        cost = new double[sigma.length];
        for (int k = 0; k < sigma.length; k++) {
            double deviation = sum.terms.get(k).deviation();
            if (deviation == 0) continue;
            sigma[k] = deviation * Math.sqrt(samples.applyAsDouble(k));
            cost[k] = costs.applyAsDouble(k);
        }
    }

    /** The half-width that is left after averaging with other series. */
    public double noise() {
        return sum.statistical / goal.averaging();
    }

    public double error() {
        return noise() + sum.systematic + sum.tail;
    }

    public boolean isMet() {
        return error() <= goal.error();
    }

    /** S, over the orders from {@code lowest} on. */
    private double effort(int lowest) {
        double effort = 0;
        for (int k = lowest; k < sigma.length; k++) effort += sigma[k] * Math.sqrt(cost[k]);
        return effort;
    }

    private double standardError(double noise) {
        return noise * goal.averaging() / PartialSum.HALF_WIDTH;
    }

    /** The n_k of each replicate that give this noise. */
    public double samples(int k, double noise) {
        return sigma[k] == 0 ? 0 : sigma[k] / Math.sqrt(cost[k]) * effort(0) / Math.pow(standardError(noise), 2);
    }

    /** The operations that bring the orders from {@code lowest} on to this noise. */
    public double work(int lowest, double noise) {
        return Tally.REPLICATES * Math.pow(effort(lowest) / standardError(noise), 2);
    }

    /** The operations that the goal takes at this order. */
    public double work() {
        return needsHigherOrder() ? Double.POSITIVE_INFINITY : work(0, noiseGoal());
    }

    /** What the tail leaves of the goal if this share of it stays, counting on its own noise to shrink with the rest. */
    private double leftForNoise(double tailShare) {
        if (!Double.isFinite(sum.tailFloor)) return 0;
        double share = noise() > 0 ? noise() / (noise() + tailShare * (sum.tail - sum.tailFloor)) : 1;
        return share * (goal.error() - sum.systematic - tailShare * sum.tailFloor);
    }

    public double noiseGoal() {
        // Samples do nothing against an error that is already past the goal.
        if (sum.systematic > goal.error()) return sum.systematic / 2;
        return Math.max(LEAST_NOISE_SHARE * goal.error(), MARGIN * leftForNoise(1));
    }

    /** Whether more samples of these orders cannot meet the goal. */
    public boolean needsHigherOrder() {
        return sum.tailFloor + sum.systematic > (1 - LEAST_NOISE_SHARE) * goal.error()
                || (!isMet() && noise() <= LEAST_NOISE_SHARE * goal.error());
    }

    /** The operations that two more orders would save, by leaving more of the goal to the noise. */
    public double savedByNextPair() {
        double noise = leftForNoise(sum.rule.nextShare());
        if (!Double.isFinite(sum.tail) || noise <= 0) return 0;
        double raised = effort(0) + EFFORT_GROWTH * sum.rule.envelopeRatio() * effort(sum.top() - 1);
        return PAYING_SHARE * work(0, noiseGoal()) - Tally.REPLICATES * Math.pow(raised / standardError(noise), 2);
    }
}
