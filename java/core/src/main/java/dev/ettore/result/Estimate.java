package dev.ettore.result;

import dev.ettore.problem.keys.Reasons;
import java.util.List;
import java.util.Optional;

/**
 * ⟨A(t)⟩ for one observable, time and coupling.
 *
 * @param interaction the coupling λ
 * @param statistical a 95% half-width from sampling, and from the spread between disorder realizations
 * @param truncation an estimate of everything else: orders left out, the light cone, quadrature, Trotter steps, cuts
 * @param reason why the target was not reached and what to try, or empty if it was
 * @param orders the terms of the series, for the methods that sum one
 */
public record Estimate(
        String observable,
        double time,
        double interaction,
        double value,
        double statistical,
        double truncation,
        String reason,
        List<Order> orders,
        Optional<Resummation> resummation) {
    /** One term of the series, and its 95% half-width. */
    public record Order(int order, double value, double statistical) {}

    /** A Padé approximant's value, and an estimate of its error. */
    public record Resummation(double value, double error) {}

    public Estimate {
        orders = List.copyOf(orders);
    }

    /** The whole error bar. It is an estimate, unless the {@link Result} is certified. */
    public double error() {
        return statistical + truncation;
    }

    /** Whether the error reached the target. If not, do not rely on the value. */
    public boolean converged() {
        return reason.isEmpty();
    }

    /**
     * Whether the run learnt anything of this value. If not, as at a time that it never reached, the value and the error only mark the
     * observable's whole range, and should not be plotted or summed.
     */
    public boolean known() {
        return !reason.startsWith(Reasons.UNKNOWN);
    }
}
