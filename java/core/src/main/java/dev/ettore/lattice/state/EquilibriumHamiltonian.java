package dev.ettore.lattice.state;

import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.List;
import java.util.function.Consumer;

/** The H₀ that a ground or thermal state is in equilibrium with. It warns where that may not be the one meant. */
public final class EquilibriumHamiltonian {
    private EquilibriumHamiltonian() {}

    /** Whether all of the one-body terms stand under {@code interacting}, as when a whole Hamiltonian was put there. */
    public static boolean comesFromInteraction(Description model) {
        return !oneBodyInteraction(model).terms().isEmpty()
                && freeTerms(model, 0, Deadline.none()).isEmpty();
    }

    static List<Summand> of(
            State.Equilibrium state, Description model, int realization, Consumer<String> warnings, Deadline deadline) {
        Description source = state.model().map(Description::of).orElse(model);
        List<Summand> free = freeTerms(source, realization, deadline);
        if (state.beta() == 0) return free;
        Operator oneBody = oneBodyInteraction(source);
        if (free.isEmpty() && !oneBody.terms().isEmpty()) {
            warnings.accept("free is empty, so the state is in equilibrium with the one-body terms of interacting");
            return Majoranas.of(oneBody, model.modes(), Keys.INTERACTING, deadline)
                    .realPart();
        }
        if (!oneBody.terms().isEmpty()) {
            warnings.accept(
                    "the state is in equilibrium with free alone; move the one-body terms of interacting there if they should count");
        } else if (source.interaction() != 0 && source.interaction() != model.interaction()) {
            warnings.accept("the interaction of the state's model has no effect, since the state is Gaussian");
        }
        if (free.isEmpty() && state.chemicalPotential() == 0)
            warnings.accept(
                    "the state's Hamiltonian has no one-body terms, so all levels are filled alike at any beta");
        return free;
    }

    private static List<Summand> freeTerms(Description source, int realization, Deadline deadline) {
        return Region.whole(Hamiltonian.of(source, realization, source.interaction(), deadline), Keys.STATE_KIND)
                .terms()
                .at(0)
                .free();
    }

    /** A model without a lattice, with its one-body drives at their first values. */
    public static OperatorModel atTimeZero(Description model) {
        Description.Written written = model.written();
        Operator free = written.drives().isEmpty()
                ? written.free()
                : Majoranas.toOperator(freeTerms(model, 0, Deadline.none()));
        Operator interacting = written.interacting().times(written.envelope().at(0));
        return new OperatorModel(model.modes(), free, interacting, model.interaction());
    }

    /** The terms of λV that are written with two factors, at time 0. */
    private static Operator oneBodyInteraction(Description model) {
        Description.Written written = model.written();
        return new Operator(
                written.interacting().times(written.envelope().at(0)).times(model.interaction()).terms().stream()
                        .filter(term -> term.factors().size() == 2 && (term.real() != 0 || term.imaginary() != 0))
                        .toList());
    }
}
