package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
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

    static Stream<Arguments> maps() {
        Lattice ring = Lattice.square(4).withPeriodic(List.of(true));
        return Stream.of(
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
