package dev.ettore.engine.derived;

import dev.ettore.lattice.bloch.SharpMomenta;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.method.Estimates;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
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

    private final Needs needs;
    private final Backend backend;
    private final Deadline deadline;
    private final Map<Equilibria, SharpMomenta> found = new HashMap<>();

    MeasuredMomenta(Needs needs, Backend backend, Deadline deadline) {
        this.needs = needs;
        this.backend = backend;
        this.deadline = deadline;
    }

    SharpMomenta in(Equilibria state) {
        List<List<Double>> momenta = needs.repetition.mixedWith(needs.occupiedMomenta);
        return found.computeIfAbsent(
                state, _ -> new SharpMomenta(state, needs.model, momenta, needs.target, backend, deadline));
    }

    /** The same results, with {@code gain} times the error of this momentum's occupation in their bars. */
    Derived counted(Derived results, Observable.Momentum momentum, double gain) {
        if (gain == 0) return results;
        int spins = momentum.spin() == Observables.Spin.BOTH ? needs.model.modesPerSite() : 1;
        int modes = needs.model.lattice().sitesPerCell() * spins;
        double error = 0;
        try {
            for (State.Component part : needs.components) error += part.weight() * error(part.state(), momentum.k());
        } catch (CancellationException stopped) {
            return row -> results.from(row).stream()
                    .map(e -> Estimates.withReason(e, Reasons.unknown(deadline.reason())))
                    .toList();
        }
        if (error == 0) return results;
        double added = gain * modes * error;
        String reason = added > needs.target / 2 ? TOO_NEAR : Reduction.PARTS_TOO_ROUGH;
        return row -> results.from(row).stream()
                .map(e -> Estimates.widened(e, added, needs.target, reason))
                .toList();
    }

    /** Only a filling on an infinite lattice leaves μ to a grid. */
    private double error(State state, List<Double> k) {
        if (!(state instanceof State.Filled) || !needs.model.isInfinite()) return 0;
        return needs.repetition.mixedWith(List.of(k)).stream()
                .mapToDouble(in(Equilibria.of(state).orElseThrow())::error)
                .max()
                .orElseThrow();
    }
}
