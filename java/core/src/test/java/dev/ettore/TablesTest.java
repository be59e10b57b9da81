package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.ettore.contour.free.FreeField;
import dev.ettore.contour.free.Orbitals;
import dev.ettore.contour.free.RowField;
import dev.ettore.contour.free.Spread;
import dev.ettore.contour.free.TableField;
import dev.ettore.lattice.drive.Span;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.summed.diagram.DeterminantPath;
import dev.ettore.method.summed.diagram.PfaffianPath;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.random.Moments;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Contractions from tables against those from rows of the propagator, sample by sample. */
class TablesTest {
    private static final Lattice RING = Lattice.square(10).withPeriodic(List.of(true));
    private static final Lattice TORUS = Lattice.square(4, 6).withPeriodic(List.of(true, true));

    static Stream<Problem> systems() {
        LatticeModel hubbard = Model.hubbard(TORUS, 1.3);
        LatticeModel open = Model.hubbard(Lattice.square(3, 4), -1);
        return Stream.of(
                Problem.of(hubbard, State.neel()),
                Problem.of(open, State.neel()),
                Problem.of(hubbard.withNextHopping(-0.3).withPhase(0.2), State.neel()),
                Problem.of(hubbard, State.thermal(3).withChemicalPotential(-1)),
                Problem.of(open.withDisorder(2, 1), State.ground().withChemicalPotential(0.4)),
                Problem.of(
                        Model.hubbard(Lattice.honeycomb(3, 3).withPeriodic(List.of(true, true)), 1), State.thermal(2)),
                Problem.of(Model.hubbard(Lattice.square(80), 1).withNextHopping(0.2), State.neel()),
                Problem.of(Model.tV(RING, 0.6).withPhase(0.4), State.ground().withChemicalPotential(0.3)),
                Problem.of(Model.tV(RING, -0.5), State.neel()),
                Problem.of(Model.kitaev(RING, 0.7, 0.5), State.thermal(4)),
                Problem.of(Model.kitaev(Lattice.square(9), 0.4, 0.5).withPotential(List.of(0.3)), State.neel()),
                Problem.of(RandomProblems.majoranaModel(new Random(1), 6, 0.2), new State.Occupied(List.of(1, 4))));
    }

    @ParameterizedTest
    @MethodSource("systems")
    void tablesGiveTheSamplesOfRows(Problem system) {
        Problem problem = system.observe("n", Operator.parse("[4^ 4]"))
                .observe("current", Operator.parse("1j [2^ 4] - 1j [4^ 2] + 0.3 [1^ 1]"))
                .observe("pair", Operator.parse("[2^ 2 3^ 3]"));
        Settings settings = Settings.at(-0.7, 1.3);
        for (SummedSolver solver : List.of(
                SummedSolver.STANDARD.on(new DeterminantPath(), new PfaffianPath()),
                SummedSolver.STANDARD.on(new PfaffianPath()))) {
            // Both draw by the tables' spread, so that they meet the same vertices.
            Estimator rows = Runs.estimator(
                    problem, settings, Backend.tuned(), solver.with(TablesTest::rowsWithTheSpreadOfTables));
            for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
                Estimator tables = Runs.estimator(problem, settings, backend, solver);
                assertNotEquals(rows.cost(0, 3), tables.cost(0, 3), "the tables were not used");
                for (int observable = 0; observable < 3; observable++) {
                    for (double time : settings.times()) {
                        for (int order = 1; order <= 4; order++) {
                            Moments expected = Runs.samples(rows, observable, time, order, 64);
                            assertEquals(
                                    expected.sum,
                                    Runs.samples(tables, observable, time, order, 64).sum,
                                    2e-5 * expected.absolute + 2e-5,
                                    "observable " + observable + ", time " + time + ", order " + order);
                        }
                    }
                }
            }
        }
    }

    private static FreeField rowsWithTheSpreadOfTables(Orbitals orbitals, Span span, Resources resources) {
        FreeField rows = new RowField(orbitals, span, resources);
        Spread spread = TableField.orRows(orbitals, span, resources).spread();
        return new FreeField() {
            @Override
            public Worker worker() {
                return rows.worker();
            }

            @Override
            public double legCost() {
                return rows.legCost();
            }

            @Override
            public double pairCost() {
                return rows.pairCost();
            }

            @Override
            public Spread spread() {
                return spread;
            }
        };
    }
}
