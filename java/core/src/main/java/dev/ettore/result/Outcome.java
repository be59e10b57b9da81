package dev.ettore.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * A result, with what stands beside its estimates.
 *
 * @param approximate whether the method is an approximation, whose error more work cannot shrink
 * @param details of those estimates that have any
 */
public record Outcome(Result result, boolean approximate, Map<Estimate, Detail> details) {
    /**
     * What else a run found of one value.
     *
     * @param free its value with no interaction, from a method that sums the series. Order 0 is not that, since it holds a mean field
     * @param closures from an approximation, the value of each closure that has one, by its name
     * @param series in a comparison, the series' estimate where that converged
     */
    public record Detail(OptionalDouble free, Map<String, Double> closures, Optional<Estimate> series) {
        private static final Detail NONE = new Detail(OptionalDouble.empty(), Map.of(), Optional.empty());

        public Detail {
            closures = closures.isEmpty() ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(closures));
        }
    }

    public Outcome {
        details = Map.copyOf(details);
    }

    /** That of one of the result's estimates. Its parts are empty where the run has none. */
    public Detail detail(Estimate estimate) {
        return details.getOrDefault(estimate, Detail.NONE);
    }

    /** The same, with this after the result's warnings. */
    public Outcome withWarning(String warning) {
        List<String> warnings =
                Stream.concat(result.warnings().stream(), Stream.of(warning)).toList();
        return new Outcome(
                new Result(result.estimates(), warnings, result.certified(), result.samples()), approximate, details);
    }
}
