package dev.ettore.method;

import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.function.DoubleUnaryOperator;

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

    /** With this value, and its bar scaled to this error. One that is not finite has no share of noise. */
    public static Estimate withBar(Estimate e, double value, double error) {
        double statistical = error == e.error()
                ? e.statistical()
                : Double.isFinite(e.error()) && e.error() > 0 ? e.statistical() * error / e.error() : 0;
        return new Estimate(
                e.observable(),
                e.time(),
                e.interaction(),
                value,
                statistical,
                error == e.error() ? e.truncation() : Math.max(0, error - statistical),
                e.reason(),
                e.orders(),
                e.resummation());
    }

    /** With this change to its resummed value, if it has one. */
    public static Estimate withResummed(Estimate e, DoubleUnaryOperator change) {
        return new Estimate(
                e.observable(),
                e.time(),
                e.interaction(),
                e.value(),
                e.statistical(),
                e.truncation(),
                e.reason(),
                e.orders(),
                e.resummation().map(sum -> new Estimate.Resummation(change.applyAsDouble(sum.value()), sum.error())));
    }

    /** Whether no target could make it converged, since it has no value or no error to rely on. */
    public static boolean isVoid(Estimate e) {
        return !e.known() || e.reason().startsWith(Reasons.DOUBTED);
    }

    /** With one more error, and this reason if that makes it miss the target. */
    public static Estimate widened(Estimate e, double error, double target, String why) {
        return new Estimate(
                e.observable(),
                e.time(),
                e.interaction(),
                e.value(),
                e.statistical(),
                e.truncation() + error,
                e.converged() && e.error() + error > target ? why : e.reason(),
                e.orders(),
                e.resummation().map(sum -> new Estimate.Resummation(sum.value(), sum.error() + error)));
    }
}
