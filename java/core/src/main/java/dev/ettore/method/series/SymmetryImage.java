package dev.ettore.method.series;

import dev.ettore.method.MajoranaObservable;
import dev.ettore.result.Estimate;

/**
 * Says that a symmetry turns an observable into {@code sign} times another, apart from their constants, so that one set of
 * samples serves both. An observable that is sampled itself is its own image.
 */
public record SymmetryImage(int sampled, double sign) {
    /** The estimate of {@code observable}, from that of {@code sampled}, which this image names. */
    Estimate estimate(MajoranaObservable observable, MajoranaObservable sampled, Estimate known) {
        double shift = observable.constant() - sign * sampled.constant();
        return new Estimate(
                observable.name(),
                known.time(),
                known.interaction(),
                shift + sign * known.value(),
                known.statistical(),
                known.truncation(),
                known.reason(),
                known.orders().stream()
                        .map(term -> new Estimate.Order(
                                term.order(),
                                (term.order() == 0 ? shift : 0) + sign * term.value(),
                                term.statistical()))
                        .toList(),
                known.resummation().map(sum -> new Estimate.Resummation(shift + sign * sum.value(), sum.error())));
    }
}
