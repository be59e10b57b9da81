package dev.ettore.series;

import dev.ettore.estimator.Estimator;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.problem.Settings;
import java.util.List;

/**
 * What all the series of one system share.
 *
 * @param twins by observable
 * @param coupling the λ that the estimator was built for
 * @param strength the rate at which that interaction acts
 * @param silenceHolds see {@link Prior}
 * @param coneError the light cone's error for an observable of norm 1
 */
public record SeriesSetting(
        Estimator estimator,
        Ledger ledger,
        Settings settings,
        int member,
        int tier,
        List<Subject> subjects,
        List<Twin> twins,
        double coupling,
        double strength,
        boolean silenceHolds,
        double coneError,
        Pool pool,
        Deadline deadline) {
    /** The couplings that results are wanted at. */
    public List<Double> couplings() {
        return settings.couplings().isEmpty() ? List.of(coupling) : settings.couplings();
    }

    /** The same series at other times, for a trial whose samples stay out of the run's ledger. */
    SeriesSetting trial(List<Double> times, Deadline end) {
        return new SeriesSetting(
                estimator,
                new Ledger(),
                settings.withTimes(times),
                member,
                tier,
                subjects,
                twins,
                coupling,
                strength,
                silenceHolds,
                coneError,
                pool,
                end);
    }

    boolean isSampled(int observable) {
        return twins.get(observable).observable() == observable;
    }

    double scale(double wanted) {
        return wanted == coupling ? 1 : wanted / coupling;
    }

    Cell cell(int observable, double time, int order) {
        return new Cell(member, tier, observable, time, order);
    }
}
