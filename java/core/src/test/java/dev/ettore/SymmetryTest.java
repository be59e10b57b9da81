package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.numeric.Grid;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables.Spin;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Observables that share their samples through a symmetry must each still be right. */
class SymmetryTest {
    private static Problem map(LatticeModel model, State state) {
        Problem problem = Problem.of(model, state);
        int spins = model.modesPerSite();
        for (int mode = 0; mode < model.modes(); mode += spins) {
            int next = (mode + spins) % model.modes();
            problem = problem.observe("n" + mode, Operator.parse("[%1$d^ %1$d] + %2$d []".formatted(mode, mode)))
                    .observe("j" + mode, Operator.parse("1j [%1$d^ %2$d] - 1j [%2$d^ %1$d]".formatted(mode, next)));
            if (spins == 2)
                problem = problem.observe(
                        "m" + mode, Operator.parse("[%1$d^ %1$d] - [%2$d^ %2$d]".formatted(mode, mode + 1)));
        }
        return problem;
    }

    /** With these components along each direction, and for each spin. */
    private static Problem momenta(LatticeModel model, State state, double... components) {
        Problem problem = Problem.of(model, state);
        Grid all = Grid.of(model.lattice().size().size(), _ -> components.length);
        List<Spin> spins = model.modesPerSite() == 1 ? List.of(Spin.BOTH) : List.of(Spin.UP, Spin.DOWN);
        for (int index = 0; index < all.size; index++) {
            List<Double> k = new ArrayList<>();
            for (int d = 0; d < all.dimensions; d++) k.add(components[all.coordinate(index, d)]);
            for (Spin spin : spins) problem = problem.observe("k" + index + spin, new Observable.Momentum(k, spin));
        }
        return problem;
    }

    static Stream<Arguments> maps() {
        LatticeModel torus = Model.tV(Lattice.square(3, 3).withPeriodic(List.of(true, true)), 0.3);
        double third = 2 * Math.PI / 3;
        Lattice ring = Lattice.square(4).withPeriodic(List.of(true));
        return Stream.of(
                Arguments.of(momenta(torus, State.thermal(1), 0, third, 2 * third), 3),
                Arguments.of(momenta(torus.withPhase(0.4), State.thermal(1), 0, third, -third), 6),
                Arguments.of(momenta(Model.hubbard(ring, 1), State.neel(), 0, Math.PI / 2, -Math.PI / 2), 2),
                // These do not close on the ring, so only the mirror between its ends relates them.
                Arguments.of(momenta(Model.hubbard(ring, 1), State.neel(), 0.7, -0.7, 0.7 + 2 * Math.PI), 2),
                Arguments.of(map(Model.hubbard(ring, 1), State.neel()), 4),
                Arguments.of(map(Model.hubbard(ring, 1).withPhase(0.4), State.neel()), 5),
                Arguments.of(map(Model.hubbard(Lattice.square(4), 1), State.neel()), 10),
                Arguments.of(map(Model.hubbard(Lattice.honeycomb(2, 1), 1), State.neel()), 10),
                Arguments.of(map(Model.tV(Lattice.square(3, 3), 0.5), State.neel()), 7),
                Arguments.of(map(Model.tV(Lattice.square(5), 0.7), State.thermal(1)), 6),
                Arguments.of(map(Model.kitaev(Lattice.square(5), 0.6, 0.5), State.neel()), 10),
                Arguments.of(map(Model.hubbard(ring, 1).withDisorder(1, 1), State.neel()), 12),
                Arguments.of(map(Model.hubbard(ring, 1), new State.Occupied(List.of(0, 1, 2))), 12));
    }

    @ParameterizedTest
    @MethodSource("maps")
    void twinsAreSampledOnceAndMatchExact(Problem problem, int sampled) {
        Runs.assertMatchesExact(problem, Settings.at(0.7).withError(2e-3));
        Result result =
                Ettore.prepare(problem).run(Settings.at(0.7).withOrder(1).withSamples(512));
        assertEquals(sampled, result.samples() / 512);
        for (Estimate estimate : result.estimates())
            assertEquals(
                    estimate.value(),
                    estimate.orders().stream()
                            .mapToDouble(Estimate.Order::value)
                            .sum(),
                    1e-12);
    }
}
