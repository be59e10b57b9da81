package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.contour.propagator.Propagator;
import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Hamiltonian;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.method.InitialStates;
import dev.ettore.method.exact.ExactEvolution;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LightConeTest {
    /** The whole system and its cone are both evolved exactly, so their difference is the cone's own error. */
    @ParameterizedTest
    @CsvSource({"0, 0.7, 0.5, 1", "0, 2, 0.4, 1", "9, 0.1, 3, 1", "0, 1, 1, 0.01"})
    void theReportedErrorCoversWhatIsLeftOut(double disorder, double interaction, double time, double hopping) {
        LatticeModel model = Model.tV(Lattice.square(30), interaction)
                .withDisorder(disorder, 4)
                .withHopping(hopping);
        Hamiltonian hamiltonian = Hamiltonian.of(Description.of(model), 0, interaction, Deadline.never());
        List<Summand> density =
                Majoranas.of(Operator.parse("[1^ 1]"), 30, "", Deadline.never()).realPart();
        LightCone cone = LightCone.of(hamiltonian, density.stream(), new Span(0, time), false, 1e-4, Deadline.never());
        assertTrue(cone.region().size() <= 12, "modes " + cone.region().size());
        assertTrue(cone.error() <= 1e-4);
        InitialState state =
                InitialStates.of(State.neel(), Description.of(model), 0, Backend.tuned(), _ -> {}, Deadline.never());
        ToDoubleFunction<Region> value = region -> new ExactEvolution(
                        region,
                        new Span(0, time),
                        state,
                        List.of(region.inside(density)),
                        Backend.tuned(),
                        new Pool(1),
                        Deadline.never())
                .expectations(List.of(time), _ -> {})
                .get(time)[0];
        assertEquals(
                value.applyAsDouble(
                        new Region(hamiltonian, IntStream.range(0, 16).toArray())),
                value.applyAsDouble(cone.region()),
                cone.error() / 2 + 1e-12);
    }

    @Test
    void aCorrelatedStateIsCutToTheConeToo() {
        LatticeModel model = Model.tV(Lattice.square(300), 0);
        Problem problem = Problem.of(model, State.ground().withParticles(100))
                .observe("bond", Operator.parse("[150^ 151] + [151^ 150]"));
        List<Estimate> found = Runs.of(problem, Settings.at(0, 3));
        double exact = IntStream.rangeClosed(1, 100)
                .mapToDouble(k -> 4.0 / 301 * Math.sin(Math.PI * k * 151 / 301) * Math.sin(Math.PI * k * 152 / 301))
                .sum();
        assertEquals(exact, found.getFirst().value(), 1e-10);
        assertEquals(exact, found.getLast().value(), found.getLast().error());
    }

    @Test
    void localisationKeepsTheRegionSmallAtAnyTime() {
        List<Summand> density = Majoranas.of(Operator.parse("[500^ 500]"), 1000, "", Deadline.never())
                .realPart();
        for (double time : new double[] {20, 200}) {
            LatticeModel model = Model.tV(Lattice.square(1000), 0.8 / time).withDisorder(6, 1);
            assertTrue(LightCone.of(
                                    Hamiltonian.of(Description.of(model), 0, 0.8 / time, Deadline.never()),
                                    density.stream(),
                                    new Span(0, time),
                                    false,
                                    5e-7,
                                    Deadline.never())
                            .region()
                            .size()
                    < 70);
        }
    }

    @Test
    void aVeryLongTimeTakesEigenvectorsWhichMatchTheTable() {
        Hermitian h = Region.whole(
                        Hamiltonian.of(
                                Description.of(Model.tV(Lattice.square(20), 0)
                                        .withDisorder(6, 2)
                                        .withPhase(0.3)),
                                0,
                                0,
                                Deadline.never()),
                        "")
                .plainFree();
        Span endless = new Span(0, 10_000);
        assertTrue(Propagator.isSpectral(FreeDynamics.of(h), endless));
        double[][] basis = h.spectrum(Backend.tuned(), Deadline.never()).vectors;
        List<double[]> rows = Stream.of(endless, new Span(-5, 0))
                .map(span -> {
                    Propagator propagator =
                            Propagator.of(FreeDynamics.of(h), basis, span, Backend.tuned(), Deadline.never());
                    Propagator.Cursor cursor = propagator.cursor();
                    double[] row = new double[2 * propagator.length()];
                    cursor.seek(-4.321);
                    cursor.row(17, row);
                    return row;
                })
                .toList();
        assertArrayEquals(rows.getFirst(), rows.getLast(), 3e-7);
    }

    /** A phase on the bonds makes the orbitals complex. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3})
    void eigenvectorLanesMatchSingleRows(double phase) {
        Hamiltonian chain = Hamiltonian.of(
                Description.of(
                        Model.tV(Lattice.square(21), 0).withDisorder(6, 2).withPhase(phase)),
                0,
                0,
                Deadline.never());
        Hermitian h = Quadratic.conserving(Region.whole(chain, "").plainFree()).orElseThrow();
        double[] times = new Random(1).doubles(Lanes.LANES, 0, 10_000).toArray();
        int[] indices = IntStream.range(-1, Lanes.LANES - 1).toArray();
        for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
            Propagator propagator =
                    Propagator.of(FreeDynamics.of(h), null, new Span(0, 10_000), backend, Deadline.never());
            Propagator.Batch lanes = propagator.batch(Lanes.LANES);
            double[] found = new double[2 * propagator.length() * Lanes.LANES];
            lanes.seek(times);
            lanes.rows(indices, found);
            Propagator.Cursor cursor = propagator.cursor();
            double[] row = new double[2 * propagator.length()];
            for (int lane = 0; lane < Lanes.LANES; lane++) {
                cursor.seek(times[lane]);
                if (indices[lane] >= 0) cursor.row(indices[lane], row);
                for (int m = 0; m < row.length; m++) assertEquals(row[m], found[m * Lanes.LANES + lane], 3e-7);
            }
        }
    }

    @Test
    void pastTheLimitItRefusesWithTheMemory() {
        Problem ground = Problem.of(Model.hubbard(Lattice.square(100, 100), 1), State.ground())
                .observe("n", Operator.parse("[0^ 0]"));
        assertTrue(assertThrows(ProblemException.class, () -> Ettore.prepare(ground))
                .reason()
                .contains("GiB"));
        assertTrue(assertThrows(ProblemException.class, () -> Runs.of(Runs.hubbard(1, 100, 100, 100), Settings.at(50)))
                .reason()
                .contains("GiB"));
    }
}
