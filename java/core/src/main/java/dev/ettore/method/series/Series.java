package dev.ettore.method.series;

import dev.ettore.contour.keldysh.SchurKernel;
import dev.ettore.method.Goal;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.stream.IntStream;

/** The terms of one observable, time and coupling, summed, with their errors. */
final class Series {
    /** Student's 95% factor for 32 replicates is 2.04; the rest allows for stopping when the error happens to look small. */
    static final double HALF_WIDTH = 2.3;

    /** Standard errors, for a sum that may have few samples. */
    private static final double SIGNIFICANT = 3;

    /** The relative error of the interpolated propagator and the guarded pivots, for each vertex. */
    private static final double ROUNDING = 1e-6;

    final List<Term> terms;
    final double value;
    final double statistical;
    final double systematic;
    final double tail;
    final double tailFloor;
    /** See {@link Tail#fall} and {@link Tail#nextShare}. */
    final double fall;

    final double nextShare;

    /** Sums the known terms up to the order {@code top}. A series that is {@code complete} has no further orders. */
    Series(List<Term> known, int top, Prior prior, double coneError, boolean complete) {
        terms = known.subList(0, top + 1);
        double norm = prior.norm();
        double sum = 0;
        double variance = 0;
        double bias = (coneError + 1e-12) * norm;
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            sum += term.value();
            variance += term.deviation() * term.deviation();
            bias += term.systematic() + ROUNDING * k * Math.min(term.envelope(), norm);
        }
        value = sum;
        statistical = HALF_WIDTH * Math.sqrt(variance);
        systematic = bias + (complete ? 0 : SchurKernel.LEAST_PIVOT * norm * prior.lambdaT());
        Tail rest = new Tail(terms, prior);
        fall = rest.fall();
        nextShare = rest.nextShare();
        double seen = seenAbove(known, top);
        tail = complete ? 0 : Math.max(rest.estimate(), seen);
        tailFloor = complete ? 0 : Math.min(Math.max(rest.floor(), seen), tail);
    }

    /** The tail is no smaller than what the orders left out show through their noise. */
    private static double seenAbove(List<Term> known, int top) {
        double seen = 0;
        Term sum = Term.exact(0);
        for (Term term : known.subList(top + 1, known.size())) {
            sum = sum.plus(term);
            if (Math.abs(sum.value()) > SIGNIFICANT * sum.deviation() + sum.systematic())
                seen = Math.abs(sum.value()) + sum.deviation();
        }
        return seen;
    }

    int top() {
        return terms.size() - 1;
    }

    double error(Goal goal) {
        return statistical / goal.averaging() + systematic + tail;
    }

    /** All of the error but the noise. It is finite, since the observable is. */
    double truncation(MajoranaObservable observable) {
        return systematic + Math.min(tail, observable.largestError(value));
    }

    /** The sum of those orders from {@code lowest} to {@code highest} that it has. */
    Term sum(int lowest, int highest) {
        Term sum = Term.exact(0);
        for (int k = lowest; k <= highest && k < terms.size(); k++) sum = sum.plus(terms.get(k));
        return sum;
    }

    List<Estimate.Order> orders() {
        return IntStream.range(0, terms.size())
                .mapToObj(k -> new Estimate.Order(
                        k, terms.get(k).value(), HALF_WIDTH * terms.get(k).deviation()))
                .toList();
    }
}
