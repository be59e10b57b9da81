package dev.ettore.method.series;

import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.function.IntFunction;

/**
 * What all the series of one system share.
 *
 * @param images by observable
 * @param coupling the λ that the estimator was built for
 * @param strength the rate at which that interaction acts
 * @param zerosPersist see {@link Prior}
 * @param coneError the light cone's error for an observable of norm 1
 */
public record SeriesContext(
        Estimator estimator,
        Ledger ledger,
        Settings settings,
        int member,
        int definition,
        List<MajoranaObservable> observables,
        List<SymmetryImage> images,
        double coupling,
        double strength,
        boolean zerosPersist,
        double coneError,
        Pool pool,
        Deadline deadline) {
    /** The couplings that results are wanted at. */
    public List<Double> couplings() {
        return settings.couplings().isEmpty() ? List.of(coupling) : settings.couplings();
    }

    /** The same series with other settings, and a ledger of its own. */
    SeriesContext trial(Settings other, Deadline end) {
        return new SeriesContext(
                estimator,
                new Ledger(),
                other,
                member,
                definition,
                observables,
                images,
                coupling,
                strength,
                zerosPersist,
                coneError,
                pool,
                end);
    }

    boolean isSampled(int observable) {
        return images.get(observable).sampled() == observable;
    }

    /** An observable's estimate, from those of the ones that are sampled. */
    Estimate imaged(int observable, IntFunction<Estimate> sampled) {
        SymmetryImage image = images.get(observable);
        Estimate known = sampled.apply(image.sampled());
        return isSampled(observable)
                ? known
                : image.estimate(observables.get(observable), observables.get(image.sampled()), known);
    }

    double scale(double wanted) {
        return wanted == coupling ? 1 : wanted / coupling;
    }

    public TermKey key(int observable, double time, int order) {
        return new TermKey(member, definition, observable, time, order);
    }
}
