package dev.ettore.method.series;

import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.series.error.ErrorBudget;
import dev.ettore.method.series.error.Pade;
import dev.ettore.method.series.error.PartialSum;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The result of a series so far, and why it missed its goal. No decision depends on it. */
record SeriesReport(SampledSeries series, double secondsNeeded) {
    /** A longer limit is not advised once the need is this many seconds, and this many times the limit. Chosen. */
    private static final double MOST_SECONDS = 3600;

    private static final double MOST_LIMITS = 20;

    Estimate estimate(double coupling) {
        MajoranaObservable observable = series.observable();
        List<ErrorBudget> truncations = series.truncations(coupling);
        ErrorBudget least = Collections.min(truncations, Comparator.comparingDouble(ErrorBudget::error));
        PartialSum sum = least.sum;
        if (sum.terms.isEmpty())
            return observable.unknown(
                    series.time(), coupling, series.context().deadline().reason());
        return new Estimate(
                observable.name(),
                series.time(),
                coupling,
                sum.value,
                sum.statistical,
                sum.truncation(observable),
                least.isMet() ? "" : whyMissed(sum),
                sum.orders(),
                series.context().settings().resummed()
                        ? Pade.resum(truncations.getFirst().sum.terms, sum.systematic, observable)
                        : Optional.empty());
    }

    /** Blames the part of the error that takes more than half of the goal. */
    private String whyMissed(PartialSum sum) {
        SeriesContext context = series.context();
        Settings settings = context.settings();
        double half = series.goal().error() / 2;
        if (context.deadline().passed()) return context.deadline().reason(whyLate());
        if (settings.order().isPresent() && sum.tail > half)
            return "the orders above " + sum.top() + " still matter; raise order, or leave it out";
        if (sum.systematic > half && !series.diverges(sum))
            return context.coneError() * series.observable().norm() > sum.systematic / 2
                    ? "the target is below the error of the light cone, the momentum grid or the drives' polynomials at their best; ask for a larger error, or shorten the time"
                    : "the target is below the precision of the propagator tables; ask for a larger error";
        if (settings.samples().isPresent() && sum.statistical > half)
            return "the samples are too few for this error; raise samples, or leave it out";
        return outOfReach();
    }

    /** Why the time limit is too short, and what to try. */
    String whyLate() {
        double limit = series.context().settings().maxSeconds();
        return secondsNeeded > Math.max(MOST_SECONDS, MOST_LIMITS * limit) ? outOfReach() : Deadline.TOO_SHORT;
    }

    private String outOfReach() {
        if (!series.context().estimator().isSmooth())
            return "the noise of monomial grows too fast with the order for this time and error; shorten the time";
        return "the coupling is too strong for this time and error: the terms, or their noise, do not fall fast enough with the order; "
                + "shorten the time";
    }
}
