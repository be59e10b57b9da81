package dev.ettore.method.series;

import dev.ettore.method.Goal;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.Tally;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.series.error.ErrorBudget;
import dev.ettore.method.series.error.PartialSum;
import dev.ettore.method.series.error.Term;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.problem.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sequential stratified sampling of {@code ⟨A(t)⟩ = Σ_k T_k}, whose strata are the orders. With σ_k the standard
 * deviation of one sample and c_k its cost, it picks the truncation order K and the sample sizes n_k to
 *
 * <pre>
 * minimise Σ_{k≤K} n_k c_k   such that   z √(Σ_{k≤K} σ_k² / n_k) + truncation error(K) ≤ goal
 * </pre>
 *
 * A pilot run of each order measures σ_k. Each round then raises K by 2 if that saves work, or else moves the n_k
 * towards the Neyman allocation of the {@link ErrorBudget}. See Cochran, "Sampling Techniques" (1977), chapter 5.
 */
sealed class SeriesPlan implements Scheduler.Plan permits Curve.Node {
    // All chosen, not fitted. The benchmarks check their cost, and ci/check-coverage the bars that they stop at.
    /** The samples of each replicate in a pilot run, and the least to stop on for an order that matters. */
    private static final int PILOT = Lanes.LANES;

    private static final int LEAST_SAMPLES = 4 * PILOT;

    /** An order matters if its envelope is above this share of the goal. */
    private static final double NEGLIGIBLE_SHARE = 0.02;

    /** The most that a round aims to divide the noise by, so that the orders and the tail improve in step. */
    private static final double NOISE_STEP = 1.5;

    /** The share of the goal that the noise keeps where the order is fixed and its tail takes the rest. */
    private static final double FIXED_ORDER_NOISE = 0.4;

    /** A tail below this share of the goal, or of the systematic error, is not worth more orders. */
    private static final double SMALL_TAIL = 0.25;

    /** Orders up to this converge so much faster than 1/√n that their pilots overstate their cost. */
    private static final int LOW_ORDER = 2;

    /** Terms that still grow at this order are not expected to turn. */
    private static final int DIVERGENT_ORDER = 8;

    /** The operations, about a core-week, past which samples are not spent on terms that may not fall. */
    private static final double MOST_WORK = 3e15;

    /** Samples that are short by more than this factor are quadrupled in a round, and the rest doubled. */
    private static final double FAR_SHORT = 16;

    final SampledSeries sampled;
    private final SeriesContext context;
    private final Settings settings;
    private final Goal goal;
    private double error = Double.POSITIVE_INFINITY;
    private double remainingWork;
    private double forecast;

    /** Order 0 is sampled too if {@code free} is null. */
    SeriesPlan(SeriesContext context, int observable, double time, @Nullable Double free, Goal goal) {
        sampled = new SampledSeries(context, observable, time, free, goal);
        settings = context.settings();
        this.context = context;
        this.goal = goal;
    }

    @Override
    public void advance() {
        planPilots(sampled.isFree() ? 0 : settings.order().orElse(Math.max(SampledSeries.FIRST_ORDER, top())));
        if (keys().stream().map(context.ledger()::tally).anyMatch(tally -> tally.done < tally.planned)) return;
        int top = top();
        List<ErrorBudget> budgets =
                context.couplings().stream().map(sampled::best).toList();
        error = budgets.stream().mapToDouble(ErrorBudget::error).max().orElseThrow();
        remainingWork = 0;
        forecast = budgets.stream().mapToDouble(this::workLeft).max().orElseThrow();
        if (budgets.stream().anyMatch(budget -> wantsHigherOrder(budget, top))) planPilots(top + 2);
        else if (settings.samples().isEmpty()) planRound(budgets, top);
    }

    private int top() {
        return keys().isEmpty() ? 0 : keys().getLast().order();
    }

    /** A fixed number of samples takes the pilot's place. */
    private void planPilots(int highest) {
        long planned = Math.ceilDiv(settings.samples().orElse(1), Tally.REPLICATES * PILOT) * PILOT;
        for (int order = sampled.lowestSampled(); order <= highest; order++)
            sampled.tally(order).planned = Math.max(sampled.tally(order).planned, planned);
    }

    /** The operations that the noise of these orders still calls for. */
    private double workLeft(ErrorBudget budget) {
        if (budget.isMet() || settings.samples().isPresent()) return 0;
        if (sampled.diverges(budget.sum) && budget.sum.top() >= DIVERGENT_ORDER) return Double.POSITIVE_INFINITY;
        return budget.work(context.estimator().isSmooth() ? LOW_ORDER + 1 : 0, goal.error());
    }

    private boolean wantsHigherOrder(ErrorBudget budget, int top) {
        PartialSum sum = budget.sum;
        if (settings.order().isPresent() || top + 2 > Settings.MAX_ORDER || budget.isMet()) return false;
        if (sum.top() < top) return false;
        if (settings.samples().isPresent()) return sum.tail > Math.max(sum.statistical, SMALL_TAIL * goal.error());
        if (sum.tail < SMALL_TAIL * sum.systematic) return false;
        if (budget.needsHigherOrder()) return true;
        return sampled.tally(top).done >= LEAST_SAMPLES
                && budget.savedByNextPair() > Tally.REPLICATES * LEAST_SAMPLES * sampled.cost(top + 2);
    }

    private void planRound(List<ErrorBudget> budgets, int top) {
        double[] forGoal = new double[top + 1];
        double[] forRound = new double[top + 1];
        for (ErrorBudget budget : budgets) {
            allocate(budget, 0, forGoal);
            allocate(budget, budget.noise() / NOISE_STEP, forRound);
        }
        // A finished quadrature changes the budgets without drawing a sample, so the plan looks again.
        if (integrateWhereCheaper(forGoal)) advance();
        else for (TermKey key : keys()) grow(key.order(), forGoal[key.order()], forRound[key.order()]);
    }

    /** Raises the sample sizes to those that meet the goal, or this noise if that is more. */
    private void allocate(ErrorBudget budget, double leastNoise, double[] sizes) {
        PartialSum sum = budget.sum;
        double noise =
                Math.max(budget.noiseGoal(), settings.order().isPresent() ? FIXED_ORDER_NOISE * goal.error() : 0);
        if (sampled.diverges(sum) || (Double.isInfinite(sum.tail) && budget.work(0, noise) > MOST_WORK)) return;
        boolean reached = budget.isMet() || sum.statistical <= noise * goal.averaging();
        for (int k = 0; k <= sum.top(); k++) {
            Term term = sum.terms.get(k);
            if (term.deviation() == 0) continue;
            if (term.envelope() > NEGLIGIBLE_SHARE * goal.error()) sizes[k] = Math.max(sizes[k], LEAST_SAMPLES);
            if (!reached) sizes[k] = Math.max(sizes[k], budget.samples(k, Math.max(noise, leastNoise)));
        }
    }

    /** Whether some order went by quadrature. */
    private boolean integrateWhereCheaper(double[] sizes) {
        Estimator estimator = context.estimator();
        int index = sampled.index();
        double tolerance = SampledSeries.QUADRATURE_SHARE * goal.error();
        for (int k = 1; k < sizes.length; k++) {
            Tally tally = sampled.tally(k);
            if (sizes[k] <= tally.done || tally.integralTolerance <= tolerance) continue;
            // Quasi-Monte Carlo errors fall so fast that a size seen from afar means little.
            double credible = (k <= LOW_ORDER ? FAR_SHORT : FAR_SHORT * FAR_SHORT) * tally.done;
            double sampling = Tally.REPLICATES * Math.min(sizes[k], credible) * sampled.cost(k);
            if (sampling < estimator.integralCost(index, sampled.time(), k, tolerance)) continue;
            tally.integral =
                    estimator.integrate(index, sampled.time(), k, tolerance, context.pool(), context.deadline());
            tally.integralTolerance = tolerance;
            return true;
        }
        return false;
    }

    /** In steps, since errors fall faster than the allocation assumes. Sobol points are most even in blocks of a power of 2. */
    private void grow(int order, double forGoal, double forRound) {
        Tally tally = sampled.tally(order);
        double growth = forGoal > FAR_SHORT * tally.done || tally.done < LEAST_SAMPLES ? 4 : 2;
        double next = Math.min(forRound, growth * tally.done);
        long step = Math.max(PILOT, Long.highestOneBit(tally.done) / 8);
        if (next > tally.done) tally.planned = (long) Math.ceil(next / step) * step;
        remainingWork += Tally.REPLICATES * Math.max(0, forGoal - tally.planned) * sampled.cost(order);
    }

    @Override
    public List<TermKey> keys() {
        return sampled.keys();
    }

    @Override
    public double error() {
        return error;
    }

    @Override
    public double remainingWork() {
        return remainingWork;
    }

    @Override
    public double forecast() {
        return Math.max(remainingWork, forecast);
    }

    /** The sum up to the order that is best for the goal. */
    PartialSum series(double coupling) {
        return sampled.best(coupling).sum;
    }

    /** Whether it has reached the goal at every coupling. */
    boolean converged() {
        return context.couplings().stream().map(sampled::best).allMatch(best -> best.sum.top() >= 0 && best.isMet());
    }

    /** The rate, in operations a second, serves only to say why it did not converge. */
    SeriesReport report(double rate) {
        return new SeriesReport(sampled, forecast() / rate);
    }
}
