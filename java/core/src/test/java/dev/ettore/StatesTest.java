package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StatesTest {
    private static final State DIMERS =
            new State.Clusters(List.of(Operator.parse("[0^ 3^] - [1^ 2^]"), Operator.parse("[4^ 7^] - [5^ 6^]")));
    /** Odd clusters on interleaved modes, which is where signs go wrong. */
    private static final State WOVEN = new State.Clusters(List.of(
            Operator.parse("[0^] + 0.5j [4^] + [0^ 2^ 4^]"),
            Operator.parse("[1^] - 2 [5^]"),
            Operator.parse("[] + [3^ 6^]")));

    private static Problem observed(State state) {
        return Problem.of(Model.hubbard(Lattice.square(4), 1), state)
                .observe("double", Operator.parse("[2^ 2 3^ 3]"))
                .observe("exchange", Operator.parse("[0^ 1 3^ 2] + [2^ 3 1^ 0]"))
                .observe("across", Operator.parse("[0^ 4 1^ 5]"));
    }

    @Test
    void clusterStatesMatchExact() {
        for (State state : List.of(DIMERS, WOVEN)) {
            Runs.assertMatchesExact(observed(state), Settings.at(0, 0.6).withMethod(Method.PROPAGATION));
            Runs.assertMatchesExact(
                    observed(state),
                    Settings.at(0, 0.06).withMethod(Method.MONOMIAL).withError(1e-2));
        }
        assertEquals(
                -1,
                Runs.of(observed(DIMERS), Settings.at(0).withMethod(Method.EXACT))
                        .get(1)
                        .value(),
                1e-12);
        assertTrue(assertThrows(ProblemException.class, () -> Runs.of(observed(DIMERS), Settings.at(1)))
                .reason()
                .contains("propagation"));
    }

    @Test
    void aMixtureIsItsWeightedComponents() {
        Problem mixed = observed(new State.Mixture(
                List.of(new State.Component(0.25, State.neel()), new State.Component(0.75, State.thermal(1)))));
        Runs.assertMatchesExact(mixed, Settings.at(0.7).withError(2e-3));
        Runs.assertMatchesExact(mixed, Settings.at(0.4).withMethod(Method.PROPAGATION));
        ToDoubleFunction<Problem> exact =
                problem -> Runs.of(problem, Settings.at(0.7).withMethod(Method.EXACT))
                        .getFirst()
                        .value();
        assertEquals(
                0.25 * exact.applyAsDouble(observed(State.neel()))
                        + 0.75 * exact.applyAsDouble(observed(State.thermal(1))),
                exact.applyAsDouble(mixed),
                1e-12);
    }

    @Test
    void monomialTakesAnyStateThatGivesExpectations() {
        // The vacuum: each mode's pair gives -1, and the ordered product of m pairs carries (-1)^floor(m/2).
        State.Custom vacuum = majoranas -> {
            int pairs = majoranas.size() / 2;
            boolean paired =
                    IntStream.range(0, pairs).allMatch(i -> (majoranas.get(2 * i) ^ 1) == majoranas.get(2 * i + 1));
            return paired ? Math.pow(-1, pairs + (pairs >> 1)) : 0;
        };
        Model model = Model.kitaev(Lattice.square(4), 1, 1);
        Operator density = Operator.parse("[1^ 1]");
        Estimate found = Runs.of(
                        Problem.of(model, vacuum).observe("n", density),
                        Settings.at(0.12).withMethod(Method.MONOMIAL).withError(3e-3))
                .getFirst();
        double exact = Runs.of(
                        Problem.of(model, new State.Occupied(List.of())).observe("n", density),
                        Settings.at(0.12).withMethod(Method.EXACT))
                .getFirst()
                .value();
        assertTrue(found.converged() && exact > 5 * found.error(), found.toString());
        assertEquals(exact, found.value(), 2 * found.error());
    }

    @Test
    void aCorrelationMatrixKeepsItsPhase() {
        State state = State.Gaussian.ofCorrelation(2, (i, j) -> i == j ? 0.5 : 0.1, (i, j) -> 0.3 * (j - i));
        List<Estimate> found = Runs.of(
                Problem.of(Model.tV(Lattice.square(2), 0), state).observe("c", Operator.parse("[0^ 1]")),
                Settings.at(0));
        assertEquals(
                List.of("c.re", "c.im"),
                found.stream().map(Estimate::observable).toList());
        assertEquals(0.1, found.get(0).value(), 1e-12);
        assertEquals(0.3, found.get(1).value(), 1e-12);
    }

    @Test
    void equilibriumHoldsTheParticlesAskedFor() {
        LatticeModel model = Model.hubbard(Lattice.square(4).withPeriodic(List.of(true)), 0);
        for (State.Equilibrium state : List.of(State.ground(), State.thermal(2), State.thermal(0))) {
            Problem problem = Problem.of(model, state.withParticles(3))
                    .observe("N", new Observables(model).number(Observables.Spin.BOTH));
            Result result = Ettore.prepare(problem).run(Settings.at(0));
            assertEquals(3, result.estimates().getFirst().value(), 1e-9);
            assertEquals(
                    Double.isInfinite(state.beta()),
                    result.warnings().stream().anyMatch(warning -> warning.contains("degenerate")));
        }
    }

    @Test
    void exactReachesTwentyModesAndTwelveMixedOnes() {
        Runs.assertMatchesExact(Runs.hubbard(1, 10), Settings.at(0.3));
        Runs.assertMatchesExact(
                Problem.of(Model.hubbard(Lattice.square(6), 1), State.thermal(1))
                        .observe("d", Operator.parse("[4^ 4 5^ 5]")),
                Settings.at(0.3));
    }

    @Test
    void realizationsPutTheirSpreadInTheError() {
        Problem problem = Problem.of(Model.tV(Lattice.square(6), 0.2).withDisorder(3, 1), State.neel())
                .observe("n", Operator.parse("[2^ 2]"));
        Estimate few = Runs.of(problem, Settings.at(1.5).withRealizations(30).withError(0.02))
                .getFirst();
        Estimate many = Runs.of(
                        problem,
                        Settings.at(1.5)
                                .withRealizations(3000)
                                .withMethod(Method.EXACT)
                                .withError(0.02))
                .getFirst();
        assertTrue(many.converged());
        assertFalse(few.converged());
        assertTrue(few.reason().contains("realizations"), few.reason());
        assertEquals(10, few.statistical() / many.statistical(), 3);
        assertEquals(many.value(), few.value(), 1.5 * few.error());
        assertEquals(
                Runs.of(problem, Settings.at(1.5).withRealizations(30).withMethod(Method.EXACT))
                        .getFirst()
                        .value(),
                few.value(),
                0.01);
    }
}
