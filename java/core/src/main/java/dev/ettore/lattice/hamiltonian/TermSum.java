package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.majorana.Polynomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.formula.Expression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;

/** Collects {@link Terms} whose strengths are functions of time. Only the real part is kept. */
final class TermSum {
    /** Adds a term with this coefficient. */
    interface Term {
        void addTo(Polynomial sum, double coefficient);
    }

    private final Polynomial free = new Polynomial();
    private final Polynomial interaction = new Polynomial();
    private final Map<Signal, TermSum> driven = new LinkedHashMap<>();

    /** Says where a strength is used, for the message if it is not finite. */
    private final Supplier<String> where;

    TermSum(Supplier<String> where) {
        this.where = where;
    }

    void addFree(String key, Expression strength, Term term) {
        add(key, strength, (sum, factor) -> term.addTo(sum.free, factor));
    }

    void addInteraction(String key, Expression strength, Term term) {
        add(key, strength, (sum, factor) -> term.addTo(sum.interaction, factor));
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

    static Term of(List<Summand> terms) {
        return (sum, factor) -> terms.forEach(term -> sum.add(factor * term.coefficient(), 0, term.monomial()));
    }
}
