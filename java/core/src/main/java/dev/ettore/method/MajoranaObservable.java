package dev.ettore.method;

import dev.ettore.majorana.Summand;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Optional;

/**
 * An observable, as the error control sees it.
 *
 * @param norm its Majorana 1-norm without the constant, so that {@code |⟨A⟩ − constant| ≤ norm}
 */
public record MajoranaObservable(String name, List<Summand> terms, double constant, double norm, int degree) {
    public MajoranaObservable(String name, List<Summand> terms) {
        this(name, terms, Summand.constant(terms), Summand.norm(terms), Summand.degree(terms));
    }

    /** How far a value can be from the truth when nothing is known. */
    public double largestError(double value) {
        return norm + Math.abs(value - constant);
    }

    /** The result for a run that stopped before it knew anything. */
    public Estimate unknown(double time, double coupling, String reason) {
        return new Estimate(name, time, coupling, constant, 0, norm, reason, List.of(), Optional.empty());
    }
}
