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
 * @param coupling the λ that the estimator was built for
 * @param strength the rate at which that interaction acts
 */
public record SeriesContext(
        SeriesSystem system,
        Ledger ledger,
        Settings settings,
        int member,
        List<MajoranaObservable> observables,
        double coupling,
        double strength,
        Pool pool,
        Deadline deadline) {
    public Estimator estimator() {
        return system.estimator();
    }

    /** The light cone's error for an observable of norm 1. */
    double coneError() {
        return system.cutError();
    }

    /** The couplings that results are wanted at. */
    public List<Double> couplings() {
        return settings.couplings().isEmpty() ? List.of(coupling) : settings.couplings();
    }

    /** The same series with other settings, and a ledger of its own. */
    SeriesContext trial(Settings other, Deadline end) {
        return new SeriesContext(system, new Ledger(), other, member, observables, coupling, strength, pool, end);
    }

    /** The observable whose samples serve this one. */
    int sampled(int observable) {
        return system.images().get(observable).sampled();
    }

    /** An observable's estimate, from those of the ones that are sampled. */
    Estimate imaged(int observable, IntFunction<Estimate> sampled) {
        SymmetryImage image = system.images().get(observable);
        Estimate known = sampled.apply(image.sampled());
        return image.sampled() == observable
                ? known
                : image.estimate(observables.get(observable), observables.get(image.sampled()), known);
    }

    public TermKey key(int observable, double time, int order) {
        return new TermKey(member, system.definition(), observable, time, order);
    }
}
