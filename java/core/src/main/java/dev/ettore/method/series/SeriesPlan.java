package dev.ettore.method.series;

import dev.ettore.method.Goal;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.sampling.Tally;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Picks the order and the samples for one observable and time, so that its error reaches the goal at the least cost. */
final class SeriesPlan implements Campaign.Plan {
    private static final int PILOT = Lanes.LANES;
    private static final int FIRST_ORDER = 4;
    /** A pilot's variance is too rough to stop on, for an order that matters. */
    private static final int TRUSTED = 4 * PILOT;

    /** A round aims to cut the noise by no more than this, so that an order that is ahead waits for the rest, and for a better tail. */
    private static final double NOISE_STEP = 1.5;
    /** The share of the goal that quadrature may take. */
    private static final double QUADRATURE_SHARE = 0.05;

    /** The share of the goal that the noise keeps where the order is fixed and its tail takes the rest. */
    private static final double FIXED_ORDER_NOISE = 0.4;
    /** The operations, about a core-week, past which samples are not spent on terms that may not fall. */
    private static final double HOPELESS = 3e15;

    /** Terms that still grow at this order are not expected to turn within the limit. */
    private static final int TELLING_ORDER = 8;

    /** A need is past what a longer limit can cure once it is this many seconds, and this many times the limit. */
    private static final double INCURABLE_SECONDS = 3600;

    private static final double INCURABLE_LIMITS = 20;

    private final SeriesContext context;
    private final Settings settings;
    private final int index;
    private final MajoranaObservable observable;
    private final double time;
    private final double exposure;
    private final @Nullable Double free;
    private final Goal goal;
    private final boolean complete;
    private double error = Double.POSITIVE_INFINITY;
    private double remainingWork;
    private double forecast;

    /** Order 0 is sampled too if {@code free} is null. */
    SeriesPlan(SeriesContext context, int index, double time, @Nullable Double free, Goal goal) {
        this.context = context;
        this.index = index;
        this.time = time;
        this.free = free;
        this.goal = goal;
        settings = context.settings();
        observable = context.observables().get(index);
        exposure = context.estimator().exposure(index, time);
        complete = exposure == 0 || context.estimator().isFree(index);
    }

    @Override
    public List<TermKey> keys() {
        List<TermKey> keys = new ArrayList<>();
        for (TermKey key = context.key(index, time, free == null ? 0 : 1);
                key.order() <= settings.order().orElse(Settings.MAX_ORDER)
                        && context.ledger().holds(key);
                key = key.atOrder(key.order() + 1)) keys.add(key);
        return keys;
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

    int observable() {
        return index;
    }

    Goal goal() {
        return goal;
    }

    double time() {
        return time;
    }

    private Tally tally(int order) {
        return context.ledger().tally(context.key(index, time, order));
    }

    private boolean integrated(Tally tally) {
        return tally.integral.error() <= 3 * QUADRATURE_SHARE * goal.error();
    }

    /** The sum up to the order that is best for the goal. */
    Series series(double coupling) {
        return best(coupling).series;
    }

    /** Of the orders to stop at: the one with the least error if that meets the goal, and else the one that will soonest. */
    private Budget best(double coupling) {
        List<Budget> stops = stops(coupling);
        Budget least = leastError(stops);
        if (least.isMet() || settings.samples().isPresent()) return least;
        return Collections.min(stops, Comparator.comparingDouble(Budget::work));
    }

    private static Budget leastError(List<Budget> stops) {
        return Collections.min(stops, Comparator.comparingDouble(Budget::error));
    }

    /** From the highest order down, which thus wins a tie. */
    private List<Budget> stops(double coupling) {
        List<Term> terms = terms(coupling);
        double scale = context.scale(coupling);
        List<Budget> stops = new ArrayList<>();
        for (int top = terms.size() - 1;
                stops.isEmpty() || (top >= FIRST_ORDER && settings.order().isEmpty());
                top -= 2 - (top & 1))
            stops.add(new Budget(
                    new Series(terms, top, prior(scale), context.coneError(), complete || scale == 0),
                    goal,
                    order -> tally(order).done,
                    order -> context.estimator().cost(index, order)));
        return stops;
    }

    private List<Term> terms(double coupling) {
        double scale = context.scale(coupling);
        List<Term> terms = new ArrayList<>();
        if (free != null) terms.add(Term.exact(free));
        for (TermKey key : keys()) {
            Tally tally = tally(key.order());
            if (tally.done == 0) break;
            double constant = key.order() == 0 ? observable.constant() : 0;
            Term term = integrated(tally)
                    ? new Term(tally.integral.value(), 0, tally.integral.error(), tally.envelope())
                    : new Term(constant + tally.mean(), deviation(tally, key.order()), 0, tally.envelope());
            terms.add(term.times(Math.pow(scale, key.order())));
        }
        return terms;
    }

    private Prior prior(double scale) {
        return new Prior(
                observable.norm(),
                observable.degree(),
                context.strength() * Math.abs(scale * exposure),
                context.silenceHolds());
    }

    /** Walks that seldom end in anything but zero show no spread until one does, so one such walk is always counted in. */
    private double deviation(Tally tally, int order) {
        if (context.estimator().isSmooth()) return tally.deviation();
        return Math.hypot(tally.deviation(), 1.5 * prior(1).walkWeight(order) / tally.samples());
    }

    @Override
    public void advance() {
        open(
                complete
                        ? 0
                        : settings.order()
                                .orElse(Math.max(
                                        FIRST_ORDER,
                                        keys().isEmpty() ? 0 : keys().getLast().order())));
        if (keys().stream().map(context.ledger()::tally).anyMatch(tally -> tally.done < tally.planned)) return;
        // A finished quadrature changes the picture without drawing a sample, so the plan looks again.
        boolean changed = true;
        while (changed) {
            List<Budget> all = context.couplings().stream().map(this::best).toList();
            int top = keys().isEmpty() ? 0 : keys().getLast().order();
            error = all.stream().mapToDouble(Budget::error).max().orElseThrow();
            remainingWork = 0;
            forecast = all.stream().mapToDouble(this::workLeft).max().orElseThrow();
            if (all.stream().anyMatch(budget -> wantsHigherOrder(budget, top))) {
                open(top + 2);
                return;
            }
            if (settings.samples().isPresent()) return;
            double[] needed = new double[top + 1];
            double[] due = new double[top + 1];
            for (Budget budget : all) {
                allocate(budget, 0, needed);
                allocate(budget, budget.series.statistical / goal.averaging() / NOISE_STEP, due);
            }
            changed = integrateWhereCheaper(needed);
            if (!changed) grow(needed, due);
        }
    }

    /** The operations that the noise of these orders still calls for. Orders 1 and 2 are left out: they cost far less than their pilots suggest. */
    private double workLeft(Budget budget) {
        if (budget.isMet() || settings.samples().isPresent()) return 0;
        if (diverges(budget.series) && budget.series.terms.size() > TELLING_ORDER) return Double.POSITIVE_INFINITY;
        return budget.work(context.estimator().isSmooth() ? 3 : 0, goal.error());
    }

    /** Whether no number of samples would bring the tail within the goal. */
    private boolean diverges(Series series) {
        boolean last = series.terms.size() > Settings.MAX_ORDER - 1;
        return settings.order().isEmpty()
                && (Double.isInfinite(series.tailFloor) || (last && series.tailFloor > goal.error()));
    }

    private void open(int highest) {
        long planned = Math.ceilDiv(settings.samples().orElse(1), Tally.REPLICATES * PILOT) * PILOT;
        for (int order = free == null ? 0 : 1; order <= highest; order++)
            tally(order).planned = Math.max(tally(order).planned, planned);
    }

    private boolean wantsHigherOrder(Budget budget, int top) {
        Series series = budget.series;
        if (settings.order().isPresent() || top > Settings.MAX_ORDER - 2 || budget.isMet()) return false;
        if (series.top() < top) return false;
        if (settings.samples().isPresent()) return series.tail > Math.max(series.statistical, goal.error() / 4);
        // No order helps against the error of the tables.
        if (series.tail < series.systematic / 4) return false;
        return budget.isSpent()
                || (tally(top).done >= TRUSTED
                        && budget.savedByNextPair()
                                > Tally.REPLICATES
                                        * TRUSTED
                                        * context.estimator().cost(index, top + 2));
    }

    /** Raises the samples needed to those that meet the goal, or this noise if that is more. */
    private void allocate(Budget budget, double leastNoise, double[] needed) {
        Series series = budget.series;
        double noise =
                Math.max(budget.noiseGoal(), settings.order().isPresent() ? FIXED_ORDER_NOISE * goal.error() : 0);
        if (diverges(series) || (Double.isInfinite(series.tail) && budget.work(0, noise) > HOPELESS)) return;
        boolean reached = budget.isMet() || series.statistical <= noise * goal.averaging();
        for (int k = 0; k < series.terms.size(); k++) {
            if (series.terms.get(k).deviation() == 0) continue;
            if (series.terms.get(k).envelope() > 0.02 * goal.error()) needed[k] = Math.max(needed[k], TRUSTED);
            if (!reached) needed[k] = Math.max(needed[k], budget.samples(k, Math.max(noise, leastNoise)));
        }
    }

    private boolean integrateWhereCheaper(double[] needed) {
        double tolerance = QUADRATURE_SHARE * goal.error();
        for (int order = 1; order < needed.length; order++) {
            Tally tally = tally(order);
            if (needed[order] <= tally.done || tally.integralTolerance <= tolerance) continue;
            // Quasi-random errors of the lowest orders fall so fast that a need seen from afar means little.
            double sampling = Tally.REPLICATES
                    * Math.min(needed[order], (order <= 2 ? 16.0 : 256.0) * tally.done)
                    * context.estimator().cost(index, order);
            if (sampling < context.estimator().integralCost(index, time, order, tolerance)) continue;
            tally.integral =
                    context.estimator().integrate(index, time, order, tolerance, context.pool(), context.deadline());
            tally.integralTolerance = tolerance;
            return true;
        }
        return false;
    }

    /** Grows in steps, since quasi-random errors fall faster than the allocation assumes. */
    private void grow(double[] needed, double[] due) {
        for (TermKey key : keys()) {
            Tally tally = tally(key.order());
            double need = needed[key.order()];
            double next = Math.min(
                    due[key.order()], (need > 16.0 * tally.done || tally.done < TRUSTED ? 4.0 : 2.0) * tally.done);
            long step = Math.max(PILOT, Long.highestOneBit(tally.done) / 8);
            if (next > tally.done) tally.planned = (long) Math.ceil(next / step) * step;
            remainingWork += Tally.REPLICATES
                    * Math.max(0, need - tally.planned)
                    * context.estimator().cost(index, key.order());
        }
    }

    /** Whether it has reached the goal at every coupling. */
    boolean converged() {
        return context.couplings().stream()
                .map(this::series)
                .allMatch(series -> !series.terms.isEmpty() && series.error(goal) <= goal.error());
    }

    /** The result so far. The rate, in operations a second, serves only to say why it did not converge. */
    Estimate estimate(double coupling, double rate) {
        List<Budget> stops = stops(coupling);
        Series series = leastError(stops).series;
        if (series.terms.isEmpty())
            return observable.unknown(time, coupling, context.deadline().reason());

        Optional<Estimate.Resummation> resummed = settings.resummed()
                ? Pade.resum(stops.getFirst().series.terms, series.systematic, observable)
                : Optional.empty();
        return new Estimate(
                observable.name(),
                time,
                coupling,
                series.value,
                series.statistical,
                series.truncation(observable),
                reason(series, rate),
                series.orders(),
                resummed);
    }

    private String reason(Series series, double rate) {
        if (series.error(goal) <= goal.error()) return "";
        int order = series.terms.size() - 1;
        if (context.deadline().passed()) return context.deadline().reason(whyLate(rate));
        if (settings.order().isPresent() && series.tail > goal.error() / 2)
            return "the orders above " + order + " still matter; raise order, or leave it out";
        if (series.systematic > goal.error() / 2 && !diverges(series))
            return context.coneError() * observable.norm() > series.systematic / 2
                    ? "the target is below the error of the light cone, the momentum grid or the drives' polynomials at their best; ask for a larger error, or shorten the time"
                    : "the target is below the precision of the propagator tables; ask for a larger error";
        if (settings.samples().isPresent() && series.statistical > goal.error() / 2)
            return "the samples are too few for this error; raise samples, or leave it out";
        return outOfReach();
    }

    /** Why the time limit is too short, and what to try. */
    String whyLate(double rate) {
        if (forecast() / rate > Math.max(INCURABLE_SECONDS, INCURABLE_LIMITS * settings.maxSeconds()))
            return outOfReach();
        return Deadline.TOO_SHORT;
    }

    private String outOfReach() {
        if (!context.estimator().isSmooth())
            return "the noise of monomial grows too fast with the order for this time and error; shorten the time";
        return "the coupling is too strong for this time and error: the terms, or their noise, do not fall fast enough with the order; "
                + "shorten the time";
    }
}
