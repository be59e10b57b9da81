package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** Writes users' operators in Majoranas, and checks them. */
public final class Majoranas {
    private static final int MAX_LADDER_MODES = 16;
    private static final int MAX_MONOMIALS = 4_000_000;
    /** An imaginary part this small beside the terms around it is the rounding of printed digits. */
    private static final double HERMITIAN_WITHIN = 1e-9;

    /** The same for the rounding of doubles, beside the largest term of all. */
    private static final double DOUBLE_ROUNDING = 1e-14;

    private Majoranas() {}

    public static Polynomial of(Operator operator, int modes, String place, Deadline deadline) {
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
            deadline.check();
            add(term, term.real(), term.imaginary(), sum);
            requireAtMost(sum.size(), place);
        }
        return sum;
    }

    public static void requireMode(int mode, int modes, String place) {
        if (mode < 0 || mode >= modes)
            throw new ProblemException(place, "mode " + mode + " is out of range; the last is " + (modes - 1));
    }

    private static void requireAtMost(long monomials, String place) {
        if (monomials > MAX_MONOMIALS)
            throw new ProblemException(
                    place, "it expands into more Majorana monomials than the limit of " + MAX_MONOMIALS);
    }

    /** Adds an operator times {@code re + i im}, unchecked. */
    static void add(Operator operator, double re, double im, Polynomial sum) {
        for (Operator.Term term : operator.terms())
            add(term, re * term.real() - im * term.imaginary(), re * term.imaginary() + im * term.real(), sum);
    }

    /** Adds a term's product with this coefficient in place of its own. */
    private static void add(Operator.Term term, double re, double im, Polynomial sum) {
        int[] factors = new int[term.factors().size()];
        for (int i = 0; i < factors.length; i++) {
            Operator.Symbol factor = term.factors().get(i);
            factors[i] = term.isMajorana()
                    ? factor.index()
                    : 2 * factor.index() + (factor.kind() == Operator.Kind.CREATE ? 1 : 0);
        }
        if (term.isMajorana()) sum.addMajoranas(re, im, factors);
        else sum.addLadder(re, im, factors);
    }

    /** The largest term of the anti-Hermitian part, if it is more than rounding. A large term elsewhere hides nothing. */
    public static Optional<Summand> nonHermitianTerm(Polynomial polynomial) {
        List<Summand> imaginary = polynomial.imaginaryPart();
        if (imaginary.isEmpty()) return Optional.empty();
        Map<Integer, Double> byMode = new HashMap<>();
        double largest = 0;
        for (Summand term : polynomial.realPart()) {
            double size = Math.abs(term.coefficient());
            largest = Math.max(largest, size);
            term.monomial().modes().forEach(mode -> byMode.merge(mode, size, Math::max));
        }
        double overall = largest;
        return imaginary.stream()
                .filter(term -> {
                    double around = term.monomial()
                            .modes()
                            .mapToDouble(mode -> byMode.getOrDefault(mode, 0.0))
                            .min()
                            .orElse(overall);
                    return Math.abs(term.coefficient())
                            > Math.max(HERMITIAN_WITHIN * around, DOUBLE_ROUNDING * overall);
                })
                .max(Comparator.comparingDouble(term -> Math.abs(term.coefficient())));
    }

    /** Whether a sum commutes with {@code Σ_j charge_j n_j}. */
    public static boolean conserves(List<Summand> terms, IntToDoubleFunction charge) {
        Polynomial commutator = new Polynomial();
        for (Summand term : terms) {
            term.monomial().modes().forEach(mode -> {
                Monomial.Product product = term.monomial().times(Monomial.of(2 * mode, 2 * mode + 1));
                double coefficient = charge.applyAsDouble(mode) * term.coefficient() * (product.power() - 2);
                if (product.power() % 2 == 1) commutator.add(coefficient, 0, product.monomial());
            });
        }
        return commutator.realPart().isEmpty();
    }

    /** The operator as OpenFermion holds it: ordered products, with the i that makes each Hermitian in its coefficient. */
    public static Operator toOperator(List<Summand> terms) {
        List<Operator.Term> products = new ArrayList<>();
        for (Summand term : terms) {
            List<Operator.Symbol> factors = new ArrayList<>();
            for (int a : term.monomial().indices()) factors.add(new Operator.Symbol(Operator.Kind.MAJORANA, a));
            double size = term.coefficient();
            boolean imaginary = Monomial.hermitianPower(factors.size()) == 1;
            products.add(new Operator.Term(imaginary ? 0 : size, imaginary ? size : 0, factors));
        }
        return new Operator(products);
    }
}
