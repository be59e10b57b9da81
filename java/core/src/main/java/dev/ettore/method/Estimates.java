package dev.ettore.method;

import dev.ettore.result.Estimate;

/** Changed copies of an {@link Estimate}. */
public final class Estimates {
    private Estimates() {}

    public static Estimate withReason(Estimate e, String reason) {
        return new Estimate(
                e.observable(),
                e.time(),
                e.interaction(),
                e.value(),
                e.statistical(),
                e.truncation(),
                reason,
                e.orders(),
                e.resummation());
    }
}
