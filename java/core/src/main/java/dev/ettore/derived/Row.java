package dev.ettore.derived;

import dev.ettore.method.Estimates;
import dev.ettore.result.Estimate;
import java.util.Map;
import java.util.Objects;

/** The results of all parts at one time and coupling. */
record Row(double time, double coupling, Map<String, Estimate> byName) {
    /** A part without its scale. */
    Estimate of(Parts.Part part) {
        Estimate scaled = Objects.requireNonNull(byName.get(part.name()));
        return Estimates.withReason(
                new Sum(false).add(1 / part.scale(), scaled).estimate(part.name(), this, 0), scaled.reason());
    }
}
