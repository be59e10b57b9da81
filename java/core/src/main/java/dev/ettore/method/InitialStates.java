package dev.ettore.method;

import dev.ettore.lattice.bloch.BlochState;
import dev.ettore.lattice.state.ClusterState;
import dev.ettore.lattice.state.Equilibria;
import dev.ettore.lattice.state.EquilibriumState;
import dev.ettore.lattice.state.FockState;
import dev.ettore.lattice.state.GivenState;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Picks the class that holds each kind of {@link State}. */
public final class InitialStates {
    private InitialStates() {}

    /** Checks a state against its model, and diagonalises what has to be. */
    public static InitialState of(
            State state,
            Description model,
            int realization,
            Backend backend,
            Consumer<String> warnings,
            Deadline deadline) {
        return switch (state) {
            case State.Neel _ -> FockState.neel(model);
            case State.Occupied occupied -> FockState.occupied(occupied.modes(), model.modes());
            case State.Equilibrium _, State.Filled _ -> {
                Equilibria given = Equilibria.of(state).orElseThrow();
                yield BlochState.isNeededFor(given.source(model))
                        ? new BlochState(given, given.source(model), backend, warnings)
                        : new EquilibriumState(given, model, realization, backend, warnings, deadline);
            }
            case State.Gaussian gaussian -> new GivenState(gaussian, model.modes(), backend, deadline);
            case State.Clusters clusters -> new ClusterState(clusters, model.modes(), deadline);
            case State.Custom custom ->
                (modes, _) -> _ -> (indices, degree, weight, out) -> {
                    if (degree % 2 == 1) return;
                    List<Integer> global = Arrays.stream(indices, 0, degree)
                            .mapToObj(a -> 2 * modes[a >> 1] + (a & 1))
                            .toList();
                    double value = degree == 0 ? 1 : custom.expectation(global);
                    if (!(Math.abs(value) <= 1 + 1e-9))
                        throw new ProblemException(
                                Keys.STATE, "the expectation of " + global + " is " + value + ", outside [-1, 1]");
                    out.add(weight * value);
                };
            case State.Mixture _ ->
                throw new ProblemException(Keys.COMPONENTS, "a component cannot be a mixture itself");
        };
    }
}
