package dev.ettore.result;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.ToDoubleFunction;

/**
 * The outcome of a run.
 *
 * @param estimates by coupling, then time, then observable
 * @param certified whether each error is proved, and not estimated
 * @param samples the samples drawn, over all orders and times
 */
public record Result(List<Estimate> estimates, List<String> warnings, boolean certified, long samples) {
    public Result {
        estimates = List.copyOf(estimates);
        warnings = List.copyOf(warnings);
    }

    /**
     * Those of one observable, by coupling and then time.
     *
     * @throws NoSuchElementException if no result has this name
     */
    public List<Estimate> estimates(String observable) {
        List<Estimate> named = estimates.stream()
                .filter(e -> e.observable().equals(observable))
                .toList();
        if (named.isEmpty())
            throw new NoSuchElementException("no result is named " + observable + "; the names start "
                    + estimates.stream()
                            .map(Estimate::observable)
                            .distinct()
                            .limit(10)
                            .toList());
        return named;
    }

    /**
     * That of one observable at one of the run's times, which may differ by rounding, as {@code 3 * 0.1} does from 0.3.
     *
     * @throws NoSuchElementException if there is none
     * @throws IllegalStateException if the run swept the coupling
     */
    public Estimate estimate(String observable, double time) {
        List<Estimate> found = nearest(estimates(observable), Estimate::time, time, "time");
        if (found.stream().map(Estimate::interaction).distinct().count() > 1)
            throw new IllegalStateException("this run has several couplings, so one must be named");
        return found.getFirst();
    }

    /** The same at one coupling of a sweep. */
    public Estimate estimate(String observable, double time, double interaction) {
        return nearest(
                        nearest(estimates(observable), Estimate::time, time, "time"),
                        Estimate::interaction,
                        interaction,
                        "coupling")
                .getFirst();
    }

    private static List<Estimate> nearest(
            List<Estimate> among, ToDoubleFunction<Estimate> label, double wanted, String what) {
        double best = label.applyAsDouble(
                Collections.min(among, Comparator.comparingDouble(e -> Math.abs(label.applyAsDouble(e) - wanted))));
        if (!(Math.abs(best - wanted) <= 1e-12 * Math.abs(best)))
            throw new NoSuchElementException("no result is at " + what + " " + wanted + "; the nearest is at " + best);
        return among.stream().filter(e -> label.applyAsDouble(e) == best).toList();
    }

    /** Whether every estimate reached the target. */
    public boolean converged() {
        return estimates.stream().allMatch(Estimate::converged);
    }
}
