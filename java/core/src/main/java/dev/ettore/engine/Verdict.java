package dev.ettore.engine;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.method.Estimates;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Shortfall;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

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
        // Next to an end of its range, the mean of a few realizations most likely lacks the rare ones, which lie
        // further in.
        boolean isSkewed = settings.realizations() > 1 && !stopped && !keepsValues;
        Deadline grace = deadline.withGrace();
        Map<List<Summand>, ObservableRange> known = new HashMap<>();
        List<Optional<ObservableRange>> ranges = observables.stream()
                .map(observable -> Optional.of(observable)
                        .filter(isFixed)
                        .map(_ -> grace.passed() || observable.twoTime() != null
                                ? new ObservableRange(
                                        observable.constant() - observable.norm(),
                                        observable.constant() + observable.norm())
                                : ObservableRange.of(observable.terms(), known)))
                .toList();
        return IntStream.range(0, estimates.size())
                .mapToObj(i -> ranges.get(i % observables.size())
                        .map(range -> range.confine(
                                isSkewed ? range.movedInwards(estimates.get(i), settings.error()) : estimates.get(i),
                                keepsValues))
                        .map(cut -> stopped ? cut : judgedAgain(estimates.get(i), cut, settings.error()))
                        .orElse(estimates.get(i)))
                .toList();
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
        Map<String, String> advised = new HashMap<>();
        return estimates.stream()
                .map(e -> e.converged() || Math.abs(e.time()) <= reach
                        ? e
                        : Estimates.withReason(
                                e, advised.computeIfAbsent(e.reason(), cause -> new Shortfall(cause, reach).advice())))
                .toList();
    }
}
