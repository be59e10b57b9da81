package dev.ettore.series;

import dev.ettore.keldysh.SchurKernel;
import dev.ettore.method.Goal;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.stream.IntStream;

/** The terms of one observable, time and coupling, summed, with their errors. */
final class Series {
    /** Student's 95% factor for 32 replicates is 2.04; the rest allows for stopping when the error happens to look small. */
    static final double HALF_WIDTH = 2.3;

    /** The relative error of the interpolated propagator and the guarded pivots, for each vertex. */
    private static final double ROUNDING = 1e-6;

    final List<Term> terms;
    final double value;
    final double statistical;
    final double systematic;
    final double tail;
    final double tailFloor;
    final boolean fallsSteeply;
    final double fall;

    /** A series that is {@code complete} has no further orders. */
    Series(List<Term> terms, Prior prior, double coneError, boolean complete) {
        this.terms = terms;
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
        fallsSteeply = rest.fallsSteeply();
        fall = rest.fall();
        tail = complete ? 0 : rest.estimate();
        tailFloor = complete ? 0 : Math.min(rest.floor(), tail);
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
