package dev.ettore.method;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An observable, as the error control sees it.
 *
 * @param norm its Majorana 1-norm without the constant, so that {@code |⟨A⟩ − constant| ≤ norm}
 */
public record MajoranaObservable(
        String name,
        List<Summand> terms,
        double constant,
        double norm,
        int degree,
        @Nullable TwoTime twoTime) {
    /** A two-time function has no terms of its own, and never passes this norm. */
    public MajoranaObservable(String name, TwoTime twoTime, double norm) {
        this(
                name,
                List.of(),
                0,
                norm,
                twoTime.products().stream()
                        .mapToInt(
                                product -> Summand.degree(product.left().terms().toList())
                                        + Summand.degree(product.right().terms().toList()))
                        .max()
                        .orElse(0),
                twoTime);
    }

    /** The terms whose sites it must be followed from. */
    Stream<Summand> support() {
        return twoTime == null ? terms.stream() : twoTime.terms();
    }

    public MajoranaObservable(String name, List<Summand> terms) {
        this(name, terms, Summand.constant(terms), Summand.norm(terms), Summand.degree(terms), null);
    }

    /** How far a value can be from the truth when nothing is known. */
    public double largestError(double value) {
        return norm + Math.abs(value - constant);
    }

    /** The result for a run that stopped before it knew anything. */
    public Estimate unknown(double time, double coupling, String reason) {
        return new Estimate(
                name, time, coupling, constant, 0, norm, Reasons.unknown(reason), List.of(), Optional.empty());
    }
}
