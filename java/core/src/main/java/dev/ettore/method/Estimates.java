package dev.ettore.method;

import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import dev.ettore.result.Estimate.Resummation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Makes an {@link Estimate}, and changed copies of one. */
public final class Estimates {
    private Estimates() {}

    /** One with no noise and no orders. */
    public static Estimate plain(String name, double time, double coupling, double value, double error, String reason) {
        return new Estimate(name, time, coupling, value, 0, error, reason, List.of(), Optional.empty());
    }

    /** With advice added to the reasons of those chosen. There may be very many, so equal reasons share one string. */
    public static List<Estimate> advised(List<Estimate> all, Predicate<Estimate> chosen, UnaryOperator<String> advice) {
        Map<String, String> reasons = new HashMap<>();
        return all.stream()
                .map(e -> chosen.test(e) ? withReason(e, reasons.computeIfAbsent(e.reason(), advice)) : e)
                .toList();
    }

    public static Estimate withReason(Estimate e, String reason) {
        return copy(e, e.value(), e.statistical(), e.truncation(), reason, e.resummation());
    }

    private static Estimate copy(
            Estimate e, double value, double statistical, double truncation, String reason, Optional<Resummation> sum) {
        return new Estimate(
                e.observable(), e.time(), e.interaction(), value, statistical, truncation, reason, e.orders(), sum);
    }

    /** With this value, and its bar scaled to this error. One that is not finite has no share of noise. */
    public static Estimate withBar(Estimate e, double value, double error) {
        if (error == e.error()) return copy(e, value, e.statistical(), e.truncation(), e.reason(), e.resummation());
        double statistical = Double.isFinite(e.error()) && e.error() > 0 ? e.statistical() * error / e.error() : 0;
        return copy(e, value, statistical, Math.max(0, error - statistical), e.reason(), e.resummation());
    }

    /** With this change to its resummed value, if it has one. */
    public static Estimate withResummed(Estimate e, DoubleUnaryOperator change) {
        Optional<Resummation> changed =
                e.resummation().map(sum -> new Resummation(change.applyAsDouble(sum.value()), sum.error()));
        return copy(e, e.value(), e.statistical(), e.truncation(), e.reason(), changed);
    }

    /** Whether no target could make it converged, since it has no value or no error to rely on. */
    public static boolean isVoid(Estimate e) {
        return !e.known() || e.reason().startsWith(Reasons.DOUBTED);
    }

    /** With one more error, and this reason if that makes it miss the target. */
    public static Estimate widened(Estimate e, double error, double target, String why) {
        String reason = e.converged() && e.error() + error > target ? why : e.reason();
        Optional<Resummation> wider = e.resummation().map(sum -> new Resummation(sum.value(), sum.error() + error));
        return copy(e, e.value(), e.statistical(), e.truncation() + error, reason, wider);
    }
}
