package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.problem.Drive;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.LatticeModel.Parameter;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Observables.Spin;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a site loses is the sum of the currents from it, whatever carries them. */
class ContinuityTest {
    private static final double TIME = 0.6;

    private static LatticeModel driven(LatticeModel model, String operator, String strength) {
        return model.withDrive(new Drive(Operator.parse(operator), Formula.parse(strength)));
    }

    private static Lattice closed(Lattice open) {
        return open.withPeriodic(Collections.nCopies(open.size().size(), true));
    }

    static Stream<Arguments> models() {
        LatticeModel chain = Model.hubbard(Lattice.square(3), 1);
        LatticeModel spinless = Model.tV(Lattice.square(4), 0.7);
        Lattice wannier = Lattice.of(
                List.of(2),
                2,
                List.of(
                        new Lattice.Bond(Lattice.Role.FIXED, 0, 1, 0, 0, 0, 0.5, 0.2),
                        new Lattice.Bond(Lattice.Role.FIXED, 0, 0, 1, 0, 0, -0.3, 0.4),
                        new Lattice.Bond(Lattice.Role.FIXED, 1, 0, 1, 0, 0, 0.8, -0.1)));
        return Stream.of(
                Arguments.of(chain.withNextHopping(0.4).withNeighbourInteraction(0.3), Spin.UP),
                Arguments.of(
                        Model.tV(closed(Lattice.square(3, 2)), 1).with(Parameter.FLUX, Formula.parse("t")), Spin.BOTH),
                Arguments.of(
                        Model.tV(closed(Lattice.triangular(3, 2)), 1)
                                .with(Parameter.PHASE, Formula.parse("sin(2 * t)")),
                        Spin.BOTH),
                Arguments.of(Model.tV(closed(Lattice.honeycomb(2, 2)), 1).withNextHopping(0.2), Spin.BOTH),
                Arguments.of(
                        Model.tV(closed(Lattice.kagome(2, 1)), 1).with(Parameter.HOPPING, Formula.parse("1 + t")),
                        Spin.BOTH),
                Arguments.of(Model.hubbard(closed(wannier), 1).with(Parameter.PHASE, Formula.parse("t")), Spin.DOWN),
                Arguments.of(driven(spinless, "[0^ 1] + [1^ 0]", "-t"), Spin.BOTH),
                Arguments.of(driven(spinless, "(0.3+1j) [0^ 3] + (0.3-1j) [3^ 0]", "0.5"), Spin.BOTH),
                Arguments.of(driven(spinless.withHopping(0), "1j (0, 3) - 1j (1, 2)", "cos(t)"), Spin.BOTH),
                Arguments.of(driven(spinless, "[2^ 2 0^ 1] + [2^ 2 1^ 0]", "t"), Spin.BOTH),
                Arguments.of(driven(spinless, "[0^ 0 1^ 1]", "t"), Spin.BOTH),
                Arguments.of(driven(chain, "[0^ 3] + [3^ 0]", "t"), Spin.BOTH),
                Arguments.of(
                        driven(chain.withPotential(List.of(1.5, 0.0, 0.0)), "[0^ 1^ 3 2] + [2^ 3^ 1 0]", "0.8"),
                        Spin.BOTH),
                Arguments.of(driven(chain, "[0^ 1 3^ 2] + [2^ 3 1^ 0]", "t"), Spin.UP));
    }

    private static double outflow(LatticeModel model, Spin spin) {
        double sum = 0;
        for (int to = 1; to < model.lattice().sites(); to++) {
            try {
                sum += Runs.of(
                                Problem.of(model, State.neel()).observe("j", new Observable.Current(0, to, spin)),
                                Settings.at(TIME).withMethod(Method.EXACT))
                        .getFirst()
                        .value();
            } catch (ProblemException e) {
                assertTrue(e.reason().contains("no hopping joins"), e.reason());
            }
        }
        return sum;
    }

    private static double loss(LatticeModel model, Spin spin) {
        return -Runs.rateOfChange(
                Problem.of(model, State.neel()).observe("n", model.observables().density(0, spin)), TIME);
    }

    @ParameterizedTest
    @MethodSource("models")
    void theCurrentsFromASiteAreWhatItLoses(LatticeModel model, Spin spin) {
        double loss = loss(model, spin);
        assertTrue(Math.abs(loss) > 1e-3, "loss " + loss);
        assertEquals(loss, outflow(model, spin), 1e-7);
    }

    /** {@code i[Δ (c₀c₁ + h.c.), n₀] = iΔ (c₀c₁ − h.c.)}. */
    @Test
    void pairingIsASourceBesideTheCurrent() {
        LatticeModel model = driven(Model.kitaev(Lattice.square(4), 0.7, 0.5), "[0^ 1] + [1^ 0]", "t");
        double source = Runs.of(
                        Problem.of(model, State.neel()).observe("s", Operator.parse("0.7j [0 1] - 0.7j [1^ 0^]")),
                        Settings.at(TIME).withMethod(Method.EXACT))
                .getFirst()
                .value();
        assertEquals(loss(model, Spin.BOTH), outflow(model, Spin.BOTH) - source, 1e-7);
    }

    @Test
    void theOperatorHoldsAConstantDrive() {
        LatticeModel model = driven(Model.tV(Lattice.square(4), 0.7), "[0^ 1] + [1^ 0]", "-0.6");
        Problem problem =
                Problem.of(model, State.neel()).observe("j", model.observables().current(0, 1, Spin.BOTH));
        assertEquals(
                loss(model, Spin.BOTH),
                Runs.of(problem, Settings.at(TIME).withMethod(Method.EXACT))
                        .getFirst()
                        .value(),
                1e-7);
    }

    @ParameterizedTest
    @CsvSource({"[0^ 3] + [3^ 0], flips their spin", "[0^ 4^ 6 2] + [2^ 6^ 4 0], other sites"})
    void aCurrentThatIsNotDefinedIsRefused(String operator, String cause) {
        Observables named =
                driven(Model.hubbard(Lattice.square(4), 1), operator, "1").observables();
        assertTrue(assertThrows(ProblemException.class, () -> named.current(0, 1, Spin.UP))
                .reason()
                .contains(cause));
    }
}
