package dev.ettore.method;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.BitSet;
import java.util.List;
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
        this(name, List.of(), 0, norm, degree(twoTime), twoTime);
    }

    public MajoranaObservable(String name, List<Summand> terms) {
        this(name, terms, Summand.constant(terms), Summand.norm(terms), Summand.degree(terms), null);
    }

    private static int degree(TwoTime twoTime) {
        int most = 0;
        for (TwoTime.Product product : twoTime.products()) {
            int left = Summand.degree(product.left().terms().toList());
            most = Math.max(most, left + Summand.degree(product.right().terms().toList()));
        }
        return most;
    }

    /** The modes that these terms act on, in increasing order. */
    public static int[] modesOf(Stream<Summand> terms) {
        BitSet modes = new BitSet();
        terms.forEach(term -> {
            for (int i = 0; i < term.monomial().degree(); i++)
                modes.set(term.monomial().index(i) / 2);
        });
        return modes.stream().toArray();
    }

    /** The terms whose sites it must be followed from. */
    Stream<Summand> support() {
        return twoTime == null ? terms.stream() : twoTime.terms();
    }

    /** How far a value can be from the truth when nothing is known. */
    public double largestError(double value) {
        return norm + Math.abs(value - constant);
    }

    /** The result for a run that stopped before it knew anything. */
    public Estimate unknown(double time, double coupling, String reason) {
        return Estimates.plain(name, time, coupling, constant, norm, Reasons.unknown(reason));
    }
}
