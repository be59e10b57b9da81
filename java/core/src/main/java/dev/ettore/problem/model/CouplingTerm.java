package dev.ettore.problem.model;

import dev.ettore.formula.Expression;
import dev.ettore.formula.Operation;
import dev.ettore.problem.Operator;
import java.util.List;

/**
 * One coupling on one site or bond: the term {@code t K + h.c.} of H.
 *
 * @param key what a fault in its strength is put down to
 * @param real the real part of t, as a function of time
 * @param operator K, on the model's own modes
 */
public record CouplingTerm(String key, boolean interacts, Expression real, Expression imaginary, Operator operator) {
    /** The same term, written as {@code t* K† + h.c.} */
    CouplingTerm reversed() {
        return new CouplingTerm(key, interacts, real, Operation.scaled(-1, imaginary), adjoint(operator));
    }

    /** {@code K + K†}, which the real part of t multiplies. */
    Operator ofRealPart() {
        return operator.plus(adjoint(operator));
    }

    /** {@code iK − iK†}. */
    Operator ofImaginaryPart() {
        Operator turned = new Operator(List.of(new Operator.Term(0, 1, List.of()))).times(operator);
        return turned.plus(adjoint(turned));
    }

    private static Operator adjoint(Operator ladders) {
        return new Operator(ladders.terms().stream()
                .map(term -> new Operator.Term(
                        term.real(),
                        0 - term.imaginary(),
                        term.factors().reversed().stream()
                                .map(CouplingTerm::adjoint)
                                .toList()))
                .toList());
    }

    private static Operator.Symbol adjoint(Operator.Symbol factor) {
        return new Operator.Symbol(
                factor.kind() == Operator.Kind.CREATE ? Operator.Kind.ANNIHILATE : Operator.Kind.CREATE,
                factor.index());
    }
}
