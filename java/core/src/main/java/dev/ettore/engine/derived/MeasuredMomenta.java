package dev.ettore.engine.derived;

import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.SharpMomenta;
import dev.ettore.method.Estimates;
import dev.ettore.method.Member;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Problem;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Reasons;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;

/** The initial occupations of the momenta that are measured on a lattice that is infinite or large, and the error that they give each result. */
final class MeasuredMomenta {
    private static final String TOO_NEAR =
            "the momentum is too near the Fermi surface for the precision of the chemical potential; give chemical_potential in place of filling, or raise the temperature";

    private final LatticeModel model;
    private final Repetition repetition;
    private final List<List<Double>> momenta;
    private final double target;
    private final Backend backend;
    private final Deadline deadline;
    private final List<State.Component> components;
    private final Map<Equilibria, SharpMomenta> found = new HashMap<>();

    MeasuredMomenta(
            Problem problem, Needs needs, Repetition repetition, double target, Backend backend, Deadline deadline) {
        model = (LatticeModel) problem.model();
        this.repetition = repetition;
        momenta = needs.occupiedMomenta;
        this.target = target;
        this.backend = backend;
        this.deadline = deadline;
        components = Member.components(problem.state());
    }

    SharpMomenta in(Equilibria state) {
        return found.computeIfAbsent(
                state, _ -> new SharpMomenta(state, model, repetition.mixedWith(momenta), target, backend, deadline));
    }

    /** The same results, with {@code gain} times the error of this momentum's occupation in their bars. */
    Derived counted(Derived results, Observable.Momentum momentum, double gain) {
        int modes =
                model.lattice().sitesPerCell() * (momentum.spin() == Observables.Spin.BOTH ? model.modesPerSite() : 1);
        if (gain == 0) return results;
        double error;
        try {
            error = gain
                    * modes
                    * components.stream()
                            .mapToDouble(part -> part.weight()
                                    * Equilibria.of(part.state())
                                            .map(state -> error(state, momentum.k()))
                                            .orElse(0.0))
                            .sum();
        } catch (CancellationException stopped) {
            return row -> results.from(row).stream()
                    .map(e -> Estimates.withReason(e, Reasons.unknown(deadline.reason())))
                    .toList();
        }
        if (error == 0) return results;
        return row -> results.from(row).stream()
                .map(e ->
                        Estimates.widened(e, error, target, error > target / 2 ? TOO_NEAR : Reduction.PARTS_TOO_ROUGH))
                .toList();
    }

    /** Only a filling on an infinite lattice leaves μ to a grid. */
    private double error(Equilibria state, List<Double> k) {
        if (state.filling().isEmpty() || !model.lattice().infinite().contains(true)) return 0;
        return repetition.mixedWith(List.of(k)).stream()
                .mapToDouble(in(state)::error)
                .max()
                .orElseThrow();
    }
}
