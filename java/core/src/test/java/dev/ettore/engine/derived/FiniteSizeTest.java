package dev.ettore.engine.derived;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Terms;
import dev.ettore.method.Posed;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.model.Description;
import java.util.Collections;
import java.util.Objects;
import java.util.stream.IntStream;
import org.hipparchus.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiniteSizeTest {
    private static Lattice endless(int dimensions) {
        return Lattice.square(IntStream.range(0, dimensions).map(_ -> 1).toArray())
                .withInfinite(Collections.nCopies(dimensions, true));
    }

    private static Hamiltonian hamiltonian(Model model) {
        return Hamiltonian.of(Description.of(model), 0, model.interaction(), Deadline.none());
    }

    /** A particle on a chain gets n sites in the time t with the amplitude {@code J_n(2t)}. */
    @Test
    void outsideTheConeTheAmplitudeIsBessels() {
        LatticeModel chain = Model.tV(endless(1), 0);
        LiebRobinson cone =
                new LocalRates(Description.of(chain), hamiltonian(chain), IntStream.of(0), new Span(0, 5)).cone(0);
        for (double time : new double[] {0.5, 2, 5}) {
            for (int cells = (int) (2 * time) + 5; cells < 2 * time + 15; cells++) {
                double ratio = cone.amplitude(cells, time) / BesselJ.value(cells, 2 * time);
                assertTrue(ratio > 0.8 && ratio < 1.3, cells + " cells by " + time + ": " + ratio);
            }
            assertEquals(1, cone.amplitude((int) (2 * time), time));
        }
    }

    /** Two sites with spin, and these terms. */
    private record Dimer(Terms whole) implements Hamiltonian {
        Dimer(String free) {
            this(hamiltonian(new OperatorModel(4, Operator.parse(free), Operator.ZERO, 0))
                    .whole());
        }

        @Override
        public int sites() {
            return 2;
        }

        @Override
        public int modesPerSite() {
            return 2;
        }

        @Override
        public Terms around(int site) {
            return whole;
        }
    }

    @Test
    void aStateIsTakenAsStationaryOnlyIfNoTermFlipsOrPairs() {
        assertTrue(FiniteSizeError.conservesEachSpin(new Dimer("1j [2^ 0] - 1j [0^ 2] + [3^ 1] + [1^ 3] + [0^ 0]")));
        assertFalse(FiniteSizeError.conservesEachSpin(new Dimer("1j [3^ 0] - 1j [0^ 3] + 1j [2^ 1] - 1j [1^ 2]")));
        assertFalse(FiniteSizeError.conservesEachSpin(new Dimer("[0^ 1^] + [1 0]")));
        assertTrue(FiniteSizeError.conservesEachSpin(
                hamiltonian(Model.hubbard(endless(2), 1).withPhase(0.3))));
        assertFalse(FiniteSizeError.conservesEachSpin(hamiltonian(Model.kitaev(endless(1), 0.6, 0))));
    }

    /** Samples in a checkpoint count only on the torus that they were drawn on. These are the tori of release 2. */
    @ParameterizedTest
    @CsvSource({
        "1, true, false, 3, 1e-3, 28, 169",
        "1, true, true, 1, 1e-2, 66, 397",
        "1, false, true, 2, 1e-4, 24, 146",
        "2, true, false, 2, 1e-3, 20, 2401",
        "2, true, true, 1, 1e-3, 24, 3457",
        "2, false, true, 1, 0.1, 12, 864",
        "3, true, false, 0.5, 1e-2, 6, 1297"
    })
    void theToriOfReleaseTwoStay(
            int dimensions, boolean isSea, boolean isMomentum, double time, double target, int length, int variant) {
        LatticeModel model = Model.hubbard(endless(dimensions), 1);
        Observable observable = isMomentum
                ? new Observable.Momentum(Collections.nCopies(dimensions, Math.PI / 3), Observables.Spin.UP)
                : model.observables().doubleOccupancy(0);
        Problem problem =
                Problem.of(model, isSea ? State.thermal(2) : State.neel()).observe("A", observable);
        Posed posed = new Reduction(
                        problem,
                        Settings.at(time).withError(target),
                        SummedSolver.STANDARD,
                        Backend.plain(),
                        Deadline.none())
                .posed;
        assertEquals(
                length,
                ((LatticeModel) posed.problem().model()).lattice().size().getFirst());
        assertEquals(variant, Objects.requireNonNull(posed.finiteSize()).variant());
    }
}
