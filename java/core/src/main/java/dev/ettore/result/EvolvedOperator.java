package dev.ettore.result;

import dev.ettore.problem.Operator;
import java.util.List;

/**
 * {@code A(t) = e^{iHt} A e^{−iHt}} as a polynomial of Majoranas.
 *
 * @param error an estimate, in the normalised Frobenius norm
 * @param reason why the target was not reached, or empty if it was
 * @param weightByDegree the sum of squared coefficients at degree 0, 1, 2, …
 * @param weightByDistance the same by how many cells a term's farthest Majorana is from A
 */
public record EvolvedOperator(
        String observable,
        double time,
        Operator operator,
        double error,
        String reason,
        List<Double> weightByDegree,
        List<Double> weightByDistance) {
    public EvolvedOperator {
        weightByDegree = List.copyOf(weightByDegree);
        weightByDistance = List.copyOf(weightByDistance);
    }

    /** Whether the error reached the target. */
    public boolean converged() {
        return reason.isEmpty();
    }
}
