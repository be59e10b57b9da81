package dev.ettore.method.series.error;

import dev.ettore.contour.keldysh.SchurKernel;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.stream.IntStream;

/** The partial sum {@code Σ_{k≤K} T_k} of one observable, time and coupling, and the parts of its error. */
public final class PartialSum {
    /** Student's 95% factor for 32 replicates is 2.04. The rest is chosen, against the bias of optional stopping. */
    public static final double HALF_WIDTH = 2.3;

    // Chosen, and checked by ci/check-coverage.
    /** The standard errors from which a sum of few samples is not taken for zero. */
    static final double SIGNIFICANT = 3;

    /** The relative error of the interpolated propagator and the guarded pivots, for each vertex. */
    static final double VERTEX_ERROR = 1e-6;

    private static final double ROUNDING = 1e-12;

    public final List<Term> terms;
    public final double value;
    public final double statistical;

    /** The error of the light cone, the quadratures and the tables. */
    public final double systematic;

    /** The truncation error, what more samples could bring it down to, and the rule that gave them. */
    public final double tail;

    public final double tailFloor;
    final Tail rule;

    /** Sums the known terms up to the order {@code top}. A series that is {@code complete} has no further orders. */
    public PartialSum(List<Term> known, int top, Prior prior, double coneError, boolean complete) {
        terms = known.subList(0, top + 1);
        double norm = prior.norm();
        double sum = 0;
        double variance = 0;
        double bias = (coneError + ROUNDING) * norm;
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            sum += term.value();
            variance += term.deviation() * term.deviation();
            bias += term.systematic() + VERTEX_ERROR * k * Math.min(term.envelope(), norm);
        }
        value = sum;
        statistical = HALF_WIDTH * Math.sqrt(variance);
        systematic = bias + (complete ? 0 : SchurKernel.LEAST_PIVOT * norm * prior.lambdaT());
        rule = new Tail(terms, prior, Tail.Constants.IN_USE);
        double seen = seenAbove(known, top);
        tail = complete ? 0 : Math.max(rule.estimate(), seen);
        tailFloor = complete ? 0 : Math.min(Math.max(rule.floor(), seen), tail);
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

    public int top() {
        return terms.size() - 1;
    }

    /** All of the error but the noise. It is finite, since the observable is. */
    public double truncation(MajoranaObservable observable) {
        return systematic + Math.min(tail, observable.largestError(value));
    }

    /** The sum of those orders from {@code lowest} to {@code highest} that it has. */
    public Term sum(int lowest, int highest) {
        Term sum = Term.exact(0);
        for (int k = lowest; k <= highest && k < terms.size(); k++) sum = sum.plus(terms.get(k));
        return sum;
    }

    public List<Estimate.Order> orders() {
        return IntStream.range(0, terms.size())
                .mapToObj(k -> new Estimate.Order(
                        k, terms.get(k).value(), HALF_WIDTH * terms.get(k).deviation()))
                .toList();
    }
}
