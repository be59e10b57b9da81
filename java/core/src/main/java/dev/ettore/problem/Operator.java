package dev.ettore.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A sum of products of ladder operators or of Majoranas, with {@code γ_2j = a_j† + a_j} and
 * {@code γ_2j+1 = i(a_j† − a_j)}. Terms need not be normal-ordered or distinct.
 */
public record Operator(List<Term> terms) implements Observable {
    /** The empty sum. */
    public static final Operator ZERO = new Operator(List.of());

    /** The kinds of factor. */
    public enum Kind {
        CREATE,
        ANNIHILATE,
        MAJORANA
    }

    /** One factor. The index, from 0, is of a mode for a ladder operator and of a Majorana otherwise. */
    public record Symbol(Kind kind, int index) {
        public Symbol {
            Require.within("index", index, 0, Integer.MAX_VALUE);
        }

        /** The mode that it acts on. */
        public int mode() {
            return kind == Kind.MAJORANA ? index / 2 : index;
        }
    }

    /** A coefficient times an ordered product, either all of Majoranas or all of ladder operators. */
    public record Term(double real, double imaginary, List<Symbol> factors) {
        public Term {
            Require.finite("coefficient", real);
            Require.finite("coefficient", imaginary);
            factors = List.copyOf(factors);
            for (Symbol factor : factors) {
                if ((factor.kind == Kind.MAJORANA) != (factors.getFirst().kind == Kind.MAJORANA)) {
                    throw new ProblemException("term", "mixes Majoranas with ladder operators");
                }
            }
        }

        /** The coefficient times {@code c†_a c_b c†_c c_d ⋯} for the modes a, b, c, d, …. */
        public static Term pairs(double real, double imaginary, int... modes) {
            List<Symbol> factors = new ArrayList<>();
            for (int mode : modes)
                factors.add(new Symbol(factors.size() % 2 == 0 ? Kind.CREATE : Kind.ANNIHILATE, mode));
            return new Term(real, imaginary, factors);
        }

        /** Whether this is a product of Majoranas. */
        public boolean isMajorana() {
            return !factors.isEmpty() && factors.getFirst().kind == Kind.MAJORANA;
        }
    }

    public Operator {
        terms = List.copyOf(terms);
    }

    /**
     * Reads OpenFermion's text: {@code 0.5 [2^ 0] + 0.5 [0^ 2]} for ladder operators, {@code 1j (0, 1)} for Majoranas.
     *
     * @throws ProblemException with the line and column of a fault
     */
    public static Operator parse(String text) {
        return new OperatorParser(text).operator();
    }

    /** The sum of this operator and another. */
    public Operator plus(Operator other) {
        return new Operator(Stream.concat(terms.stream(), other.terms.stream()).toList());
    }

    /** This operator times a number. */
    public Operator times(double factor) {
        return new Operator(terms.stream()
                .map(t -> new Term(factor * t.real, factor * t.imaginary, t.factors))
                .toList());
    }

    /** The product with another operator on the right. */
    public Operator times(Operator other) {
        List<Term> products = new ArrayList<>();
        for (Term a : terms) {
            for (Term b : other.terms) {
                List<Symbol> factors =
                        Stream.concat(a.factors.stream(), b.factors.stream()).toList();
                products.add(new Term(
                        a.real * b.real - a.imaginary * b.imaginary,
                        a.real * b.imaginary + a.imaginary * b.real,
                        factors));
            }
        }
        return new Operator(products);
    }

    /** OpenFermion's text, which {@link #parse} reads back exactly. */
    @Override
    public String toString() {
        if (terms.isEmpty()) return "0";
        boolean majorana = terms.stream().anyMatch(Term::isMajorana);
        return terms.stream()
                .map(term -> coefficient(term) + " " + product(term, majorana))
                .collect(Collectors.joining(" +\n"));
    }

    private static String coefficient(Term term) {
        String imaginary = term.imaginary + "j";
        String text = term.imaginary == 0
                ? Double.toString(term.real)
                : term.real == 0 ? imaginary : "(" + term.real + (term.imaginary > 0 ? "+" : "") + imaginary + ")";
        return text.replace('E', 'e');
    }

    private static String product(Term term, boolean amongMajoranas) {
        Stream<String> factors = term.factors.stream().map(f -> f.index + (f.kind == Kind.CREATE ? "^" : ""));
        if (!term.isMajorana() && !(amongMajoranas && term.factors.isEmpty()))
            return factors.collect(Collectors.joining(" ", "[", "]"));
        return factors.collect(Collectors.joining(", ", "(", term.factors.size() == 1 ? ",)" : ")"));
    }
}
