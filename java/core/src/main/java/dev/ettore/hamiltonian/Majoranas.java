package dev.ettore.hamiltonian;

import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Polynomial;
import dev.ettore.majorana.Summand;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Writes users' operators in Majoranas, and checks them. */
public final class Majoranas {
    private static final int MAX_LADDER_MODES = 16;
    private static final int MAX_MONOMIALS = 4_000_000;
    /** An imaginary part this small beside the largest coefficient is the rounding of printed digits. */
    private static final double HERMITIAN_WITHIN = 1e-9;

    private Majoranas() {}

    public static Polynomial of(Operator operator, int modes, String place) {
        Polynomial sum = new Polynomial();
        long monomials = 0;
        for (Operator.Term term : operator.terms()) {
            for (Operator.Symbol factor : term.factors()) {
                if (factor.mode() < modes) continue;
                String name = term.isMajorana() ? "Majorana " : "mode ";
                throw new ProblemException(
                        place,
                        name + factor.index() + " is out of range; the last is "
                                + ((term.isMajorana() ? 2L : 1L) * modes - 1));
            }
            if (term.isMajorana() || term.factors().size() <= 4) continue;
            long touched = term.factors().stream()
                    .mapToInt(Operator.Symbol::mode)
                    .distinct()
                    .count();
            if (touched > MAX_LADDER_MODES) {
                throw new ProblemException(
                        place,
                        "a product of ladder operators on " + touched + " modes is past the limit of "
                                + MAX_LADDER_MODES + "; write it in Majoranas");
            }
            monomials += (long) term.factors().size() << touched;
            requireAtMost(monomials, place);
        }
        for (Operator.Term term : operator.terms()) {
            add(term, sum);
            requireAtMost(sum.size(), place);
        }
        return sum;
    }

    private static void requireAtMost(long monomials, String place) {
        if (monomials > MAX_MONOMIALS)
            throw new ProblemException(
                    place, "it expands into more Majorana monomials than the limit of " + MAX_MONOMIALS);
    }

    static void add(Operator.Term term, Polynomial sum) {
        int[] factors = new int[term.factors().size()];
        for (int i = 0; i < factors.length; i++) {
            Operator.Symbol factor = term.factors().get(i);
            factors[i] = term.isMajorana()
                    ? factor.index()
                    : 2 * factor.index() + (factor.kind() == Operator.Kind.CREATE ? 1 : 0);
        }
        if (term.isMajorana()) sum.addMajoranas(term.real(), term.imaginary(), factors);
        else sum.addLadder(term.real(), term.imaginary(), factors);
    }

    /** The largest term of the anti-Hermitian part, if it is more than rounding. */
    public static Optional<Summand> nonHermitianTerm(Polynomial polynomial) {
        double scale = polynomial.realPart().stream()
                .mapToDouble(term -> Math.abs(term.coefficient()))
                .max()
                .orElse(0);
        return polynomial.imaginaryPart().stream()
                .filter(term -> Math.abs(term.coefficient()) > HERMITIAN_WITHIN * scale)
                .max(Comparator.comparingDouble(term -> Math.abs(term.coefficient())));
    }

    /** The operator as OpenFermion holds it: ordered products, with the i that makes each Hermitian in its coefficient. */
    public static Operator toOperator(List<Summand> terms) {
        return new Operator(terms.stream()
                .map(term -> {
                    boolean imaginary = Monomial.hermitianPower(term.monomial().degree()) == 1;
                    List<Operator.Symbol> factors = Arrays.stream(
                                    term.monomial().indices())
                            .mapToObj(a -> new Operator.Symbol(Operator.Kind.MAJORANA, a))
                            .toList();
                    return new Operator.Term(
                            imaginary ? 0 : term.coefficient(), imaginary ? term.coefficient() : 0, factors);
                })
                .toList());
    }
}
