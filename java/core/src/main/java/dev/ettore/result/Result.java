package dev.ettore.result;

import java.util.List;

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

    /** Whether every estimate reached the target. */
    public boolean converged() {
        return estimates.stream().allMatch(Estimate::converged);
    }
}
