package dev.ettore.engine;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.method.Estimates;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Shortfall;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The last word on a run's results: they are kept within what the observables can be, and told how far the target reaches. */
final class Verdict {
    private Verdict() {}

    /** {@code isFixed} says whether an observable is the same operator in every member, and so has one range. For {@code keepsValues} see {@link ObservableRange#confine}. */
    static List<Estimate> confined(
            List<Estimate> estimates,
            List<MajoranaObservable> observables,
            Predicate<MajoranaObservable> isFixed,
            boolean keepsValues,
            Settings settings,
            Deadline deadline) {
        boolean stopped = deadline.passed();
        // Near an end of its range, the mean of a few realizations likely lacks the rare ones, which lie further in.
        boolean isSkewed = settings.realizations() > 1 && !stopped && !keepsValues;
        Deadline grace = deadline.withGrace();
        Map<List<Summand>, ObservableRange> known = new HashMap<>();
        List<Estimate> confined = new ArrayList<>(estimates);
        for (int o = 0; o < observables.size(); o++) {
            MajoranaObservable observable = observables.get(o);
            if (!isFixed.test(observable)) continue;
            ObservableRange range = grace.passed() || observable.twoTime() != null
                    ? new ObservableRange(
                            observable.constant() - observable.norm(), observable.constant() + observable.norm())
                    : ObservableRange.of(observable.terms(), known);
            for (int i = o; i < estimates.size(); i += observables.size()) {
                Estimate own = estimates.get(i);
                Estimate cut = range.confine(isSkewed ? range.movedInwards(own, settings.error()) : own, keepsValues);
                confined.set(i, stopped ? cut : judgedAgain(own, cut, settings.error()));
            }
        }
        return confined;
    }

    /** A bar that missed the target can meet it once it is cut to the range. */
    private static Estimate judgedAgain(Estimate before, Estimate confined, double target) {
        return before.error() > target
                        && confined.error() <= target
                        && !before.reason().startsWith(Reasons.DOUBTED)
                ? Estimates.withReason(confined, "")
                : confined;
    }

    /** Adds to the reasons the longest time that is within reach: {@code forecast}, or that up to which every result converged. */
    static List<Estimate> withReach(List<Estimate> estimates, double forecast) {
        double missed = estimates.stream()
                .filter(e -> !e.converged())
                .mapToDouble(e -> Math.abs(e.time()))
                .min()
                .orElse(0);
        double reach = estimates.stream()
                .mapToDouble(e -> Math.abs(e.time()))
                .filter(time -> time < missed)
                .reduce(forecast, Math::max);
        return Estimates.advised(
                estimates,
                e -> !e.converged() && Math.abs(e.time()) > reach,
                cause -> new Shortfall(cause, reach).advice());
    }
}
