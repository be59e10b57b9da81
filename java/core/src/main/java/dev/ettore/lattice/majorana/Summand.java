package dev.ettore.lattice.majorana;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One term of a Hermitian operator. */
public record Summand(double coefficient, Monomial monomial) {
    /** The Majorana 1-norm of a sum, without its constant. */
    public static double norm(List<Summand> terms) {
        double norm = 0;
        for (Summand term : terms) if (term.monomial.degree() > 0) norm += Math.abs(term.coefficient);
        return norm;
    }

    /** The coefficient of the identity. */
    public static double constant(List<Summand> terms) {
        return terms.stream()
                .filter(term -> term.monomial.degree() == 0)
                .mapToDouble(Summand::coefficient)
                .sum();
    }

    /** The highest degree of a term. */
    public static int degree(List<Summand> terms) {
        return terms.stream().mapToInt(term -> term.monomial.degree()).max().orElse(0);
    }

    /** The terms that can change in time in a state of definite parity: those of even degree above 0. */
    public static List<Summand> evolving(List<Summand> terms) {
        return terms.stream()
                .filter(term -> term.monomial.degree() > 0 && term.monomial.degree() % 2 == 0)
                .toList();
    }

    /** The sum, with equal monomials merged, in their natural order. */
    public static List<Summand> merged(Stream<Summand> terms) {
        Polynomial sum = new Polynomial();
        terms.forEach(term -> sum.add(term.coefficient, 0, term.monomial));
        return sum.realPart();
    }

    /** The terms that lie wholly on these increasing modes, with the modes numbered from 0. */
    public static List<Summand> on(int[] modes, List<Summand> terms) {
        List<Summand> local = new ArrayList<>();
        for (Summand term : terms) {
            Monomial moved = term.monomial.renumbered(mode -> Arrays.binarySearch(modes, mode));
            if (moved != null) local.add(new Summand(term.coefficient, moved));
        }
        return local;
    }

    public Summand times(double factor) {
        return new Summand(coefficient * factor, monomial);
    }

    /** The root of the sum of the squared coefficients: the Frobenius norm, with that of the identity as 1. */
    public static double frobeniusNorm(List<Summand> terms) {
        return Math.sqrt(terms.stream()
                .mapToDouble(term -> term.coefficient * term.coefficient)
                .sum());
    }
}
