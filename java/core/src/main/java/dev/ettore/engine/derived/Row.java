package dev.ettore.engine.derived;

import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The results of all parts at one time and coupling. */
record Row(double time, double coupling, Map<String, Estimate> byName) {
    /** A part without its scale. */
    Estimate of(Parts.Part part) {
        Estimate scaled = Objects.requireNonNull(byName.get(part.name()));
        double factor = 1 / part.scale();
        List<Estimate.Order> orders = new ArrayList<>();
        for (Estimate.Order order : scaled.orders())
            orders.add(new Estimate.Order(order.order(), factor * order.value(), factor * order.statistical()));
        return new Estimate(
                part.name(),
                time,
                coupling,
                factor * scaled.value(),
                factor * scaled.statistical(),
                factor * scaled.truncation(),
                scaled.reason(),
                orders,
                Optional.empty());
    }
}
