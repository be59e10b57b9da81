package dev.ettore.method.series;

import dev.ettore.method.Goal;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.sampling.Tally;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.series.error.ErrorBudget;
import dev.ettore.method.series.error.PartialSum;
import dev.ettore.method.series.error.Prior;
import dev.ettore.method.series.error.Term;
import dev.ettore.problem.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the terms {@code T_k} of one observable and time from the ledger, and sums them up to each order in turn.
 *
 * @param index the observable's
 * @param free order 0, or null if that is sampled too
 */
record SampledSeries(
        SeriesContext context,
        int index,
        double time,
        @Nullable Double free,
        Goal goal) {
    /** The lowest order to stop at: the ratio test of the {@code Tail} needs two pairs. */
    static final int FIRST_ORDER = 4;

    // Chosen, and checked by ci/check-coverage.
    /** The share of the goal that a quadrature aims at, and the share up to which it replaces the samples. */
    static final double QUADRATURE_SHARE = 0.05;

    private static final double ACCEPTED_QUADRATURE_SHARE = 3 * QUADRATURE_SHARE;

    /** Walks that mostly end in zero show no spread until one does not, so this many such walks count as noise. */
    private static final double UNSEEN_WALKS = 1.5;

    MajoranaObservable observable() {
        return context.observables().get(index);
    }

    /** Whether every order above 0 vanishes. */
    boolean isFree() {
        return context.estimator().exposure(index, time) == 0
                || context.estimator().isFree(index);
    }

    int lowestSampled() {
        return free == null ? 0 : 1;
    }

    /** Those that the ledger holds, by order. */
    List<TermKey> keys() {
        List<TermKey> keys = new ArrayList<>();
        for (int order = lowestSampled(); order <= context.settings().order().orElse(Settings.MAX_ORDER); order++) {
            TermKey key = context.key(index, time, order);
            if (!context.ledger().holds(key)) break;
            keys.add(key);
        }
        return keys;
    }

    Tally tally(int order) {
        return context.ledger().tally(context.key(index, time, order));
    }

    /** The operations of one sample. */
    double cost(int order) {
        return context.estimator().cost(index, order);
    }

    /** The orders to stop at: the highest, which comes first to win a tie, and the even ones below it. */
    List<ErrorBudget> truncations(double coupling) {
        double scale = coupling == context.coupling() ? 1 : coupling / context.coupling();
        List<Term> terms = terms(scale);
        List<ErrorBudget> truncations = new ArrayList<>();
        int top = terms.size() - 1;
        do {
            PartialSum sum = new PartialSum(terms, top, prior(scale), context.coneError(), isFree() || scale == 0);
            truncations.add(new ErrorBudget(sum, goal, order -> tally(order).done, this::cost));
            top -= 2 - (top & 1);
        } while (top >= FIRST_ORDER && context.settings().order().isEmpty());
        return truncations;
    }

    /** The truncation with the least error if that meets the goal, and else the one that will soonest. */
    ErrorBudget best(double coupling) {
        List<ErrorBudget> truncations = truncations(coupling);
        ErrorBudget least = Collections.min(truncations, Comparator.comparingDouble(ErrorBudget::error));
        if (least.isMet() || context.settings().samples().isPresent()) return least;
        return Collections.min(truncations, Comparator.comparingDouble(ErrorBudget::work));
    }

    /** Whether no number of samples would bring the truncation error within the goal. */
    boolean diverges(PartialSum sum) {
        boolean isLast = sum.top() + 2 > Settings.MAX_ORDER;
        return context.settings().order().isEmpty()
                && (Double.isInfinite(sum.tailFloor) || (isLast && sum.tailFloor > goal.error()));
    }

    /** At {@code scale} times the coupling that was sampled. */
    private List<Term> terms(double scale) {
        List<Term> terms = new ArrayList<>();
        if (free != null) terms.add(Term.exact(free));
        for (TermKey key : keys()) {
            if (tally(key.order()).done == 0) break;
            terms.add(term(key.order()).times(Math.pow(scale, key.order())));
        }
        return terms;
    }

    private Term term(int order) {
        Tally tally = tally(order);
        if (tally.integral.error() <= ACCEPTED_QUADRATURE_SHARE * goal.error())
            return new Term(tally.integral.value(), 0, tally.integral.error(), tally.envelope());
        double deviation = context.estimator().isSmooth()
                ? tally.deviation()
                : Math.hypot(tally.deviation(), UNSEEN_WALKS * prior(1).walkWeight(order) / tally.samples());
        return new Term((order == 0 ? observable().constant() : 0) + tally.mean(), deviation, 0, tally.envelope());
    }

    private Prior prior(double scale) {
        double lambdaT =
                context.strength() * Math.abs(scale * context.estimator().exposure(index, time));
        return new Prior(
                observable().norm(),
                observable().degree(),
                lambdaT,
                context.system().zerosPersist());
    }
}
