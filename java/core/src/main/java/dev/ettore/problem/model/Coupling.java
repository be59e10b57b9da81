package dev.ettore.problem.model;

import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel.Parameter;
import dev.ettore.problem.Operator;
import java.util.Optional;
import java.util.function.Function;

/**
 * A kind of term that a lattice repeats on every site or bond, with the parameter that gives its strength. Its operator is written on the modes of the
 * first site, from 0, which on a bond are followed by those of the second.
 */
public sealed interface Coupling {
    Parameter parameter();

    /** Its key in a problem file, as refusals name it. */
    default String key() {
        return Couplings.key(parameter());
    }

    /** Whether it belongs to λV, and not to H₀. */
    default boolean interacts() {
        return this instanceof Local local
                && local.operator.terms().stream()
                        .anyMatch(term -> term.factors().size() > 2);
    }

    /** Whether it changes the number of particles. */
    default boolean pairs() {
        return this instanceof Local local && local.operator.terms().stream().anyMatch(term -> charge(term) != 0);
    }

    private static int charge(Operator.Term term) {
        return term.factors().stream()
                .mapToInt(factor -> factor.kind() == Operator.Kind.CREATE ? 1 : -1)
                .sum();
    }

    /** The bonds that carry it, or none if it lies on sites. Only there may its strength differ from place to place. */
    Optional<Lattice.Role> bonds();

    /** {@code strength × operator}, which is Hermitian and feels no magnetic field. */
    record Local(Parameter parameter, Optional<Lattice.Role> bonds, Operator operator) implements Coupling {}

    /** {@code t K + h.c.}, where K takes one particle along a bond, and t is the sign times the strength, the bond's own amplitude and its Peierls phase. */
    record Hopping(Parameter parameter, Lattice.Role role, double sign, Function<Lattice.Bond, Operator> operator)
            implements Coupling {
        @Override
        public Optional<Lattice.Role> bonds() {
            return Optional.of(role);
        }
    }
}
