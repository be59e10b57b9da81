package dev.ettore.lattice.hamiltonian;

import dev.ettore.formula.Expression;
import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.model.CouplingTerm;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;

/** Collects {@link Terms} whose strengths are functions of time. Only the real part is kept. */
final class TermSum {
    private final Polynomial free = new Polynomial();
    private final Polynomial interaction = new Polynomial();
    private final Map<Signal, TermSum> driven = new LinkedHashMap<>();

    /** Says where a strength is used, for the message if it is not finite. */
    private final Supplier<String> where;

    TermSum(Supplier<String> where) {
        this.where = where;
    }

    /** Twice a term stands for the term and its conjugate. */
    void add(CouplingTerm term) {
        Function<TermSum, Polynomial> part = sum -> term.interacts() ? sum.interaction : sum.free;
        Operator operator = term.operator();
        add(term.key(), term.real(), (sum, factor) -> Majoranas.add(operator, 2 * factor, 0, part.apply(sum)));
        add(term.key(), term.imaginary(), (sum, factor) -> Majoranas.add(operator, 0, 2 * factor, part.apply(sum)));
    }

    void addFree(String key, Expression strength, List<Summand> terms) {
        add(key, strength, (sum, factor) -> add(terms, factor, sum.free));
    }

    void addInteraction(String key, Expression strength, List<Summand> terms) {
        add(key, strength, (sum, factor) -> add(terms, factor, sum.interaction));
    }

    private static void add(List<Summand> terms, double factor, Polynomial sum) {
        terms.forEach(term -> sum.add(factor * term.coefficient(), 0, term.monomial()));
    }

    private void add(String key, Expression strength, ObjDoubleConsumer<TermSum> term) {
        strength.linearParts().forEach((part, factor) -> {
            if (!(Math.abs(factor) <= 1e30)) throw new ProblemException(key, "the formula is not finite" + where.get());
            if (factor == 0) return;
            term.accept(
                    part.equals(Expression.Constant.ONE)
                            ? this
                            : driven.computeIfAbsent(new Signal(key, part), _ -> new TermSum(where)),
                    factor);
        });
    }

    Terms terms() {
        Map<Signal, Terms> parts = new LinkedHashMap<>();
        driven.forEach((signal, sum) -> parts.put(signal, sum.terms()));
        return new Terms(free.realPart(), interaction.realPart(), parts);
    }
}
