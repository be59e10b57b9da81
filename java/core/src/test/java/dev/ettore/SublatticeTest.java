package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.engine.Engine;
import dev.ettore.method.Solver;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.summed.diagram.DeterminantPath;
import dev.ettore.method.summed.diagram.TwinSpinPath;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.numeric.random.Moments;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The real path of a quench from one sublattice, against the general path and the dense oracle. */
class SublatticeTest {
    private static final Map<String, String> OBSERVABLES = Map.of(
            "up", "[4^ 4]",
            "down", "[3^ 3]",
            "spins", "[2^ 2] - [3^ 3] + 0.5 [0^ 0]",
            "bond", "[2^ 4] + [4^ 2]",
            "current", "1j [2^ 4] - 1j [4^ 2]",
            "down current", "1j [3^ 5] - 1j [5^ 3] + 0.3 [1^ 1]",
            "far hop", "[1^ 5] + [5^ 1] + 0.5j [0^ 4] - 0.5j [4^ 0]",
            "double", "[2^ 2 3^ 3]");

    private static Problem observed(Model model, State state) {
        Problem problem = Problem.of(model, state);
        for (Map.Entry<String, String> entry : new TreeMap<>(OBSERVABLES).entrySet())
            problem = problem.observe(entry.getKey(), Operator.parse(entry.getValue()));
        return problem;
    }

    private static Estimator estimator(Problem problem, double time, Backend backend, Solver solver) {
        return new Engine(problem, backend, _ -> solver).estimator(0, Settings.at(time));
    }

    private static double mean(Estimator estimator, int observable, double time, int order) {
        Moments moments = new Moments();
        try (Estimator.Sampler sampler = estimator.open(Deadline.never())) {
            sampler.sample(observable, time, order, 1, 0, 128, moments);
        }
        return moments.sum / 128;
    }

    static Stream<Problem> quenches() {
        return Stream.of(
                observed(Model.hubbard(Lattice.square(7), 1.5), State.neel()),
                observed(
                        Model.hubbard(Lattice.square(6), -1).withHopping(-0.7),
                        new State.Occupied(List.of(2, 3, 6, 7, 10, 11))),
                observed(Model.hubbard(Lattice.square(4, 4).withPeriodic(List.of(true, true)), 2), State.neel()),
                observed(Model.hubbard(Lattice.honeycomb(2, 2), 2), State.neel()),
                observed(Model.hubbard(Lattice.square(3, 3, 3), 3), State.neel()));
    }

    @ParameterizedTest
    @MethodSource("quenches")
    void itGivesTheSamplesOfTheGeneralPath(Problem problem) {
        for (double time : new double[] {1.3, -0.8}) {
            Estimator rows = estimator(problem, time, Backend.tuned(), SummedSolver.STANDARD.on(new DeterminantPath()));
            for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
                Estimator real = estimator(problem, time, backend, SummedSolver.STANDARD);
                assertNotEquals(
                        estimator(problem, time, backend, SummedSolver.STANDARD.on(new TwinSpinPath()))
                                .cost(0, 4),
                        real.cost(0, 4),
                        "the real path was not taken");
                for (int observable = 0; observable < OBSERVABLES.size(); observable++) {
                    // A symmetry can make one the image of another, and then it is not sampled.
                    assertEquals(rows.isFree(observable), real.isFree(observable));
                    if (rows.isFree(observable)) continue;
                    for (int order = 2; order <= 6; order++)
                        assertEquals(
                                mean(rows, observable, time, order),
                                mean(real, observable, time, order),
                                2e-6,
                                "observable " + observable + ", order " + order);
                }
            }
        }
    }

    static Stream<Problem> nearMisses() {
        LatticeModel chain = Model.hubbard(Lattice.square(6), 1);
        return Stream.of(
                observed(Model.hubbard(Lattice.square(5).withPeriodic(List.of(true)), 1), State.neel()),
                observed(chain.withPhase(0.1), State.neel()),
                observed(chain.withNextHopping(0.1), State.neel()),
                observed(chain.withDisorder(0.01, 1), State.neel()),
                observed(chain.withNeighbourInteraction(0.1), State.neel()),
                observed(chain, new State.Occupied(List.of(0, 2, 5, 7, 8, 11))),
                observed(chain, new State.Occupied(List.of(0, 4, 8))),
                observed(chain, State.ground()));
    }

    @ParameterizedTest
    @MethodSource("nearMisses")
    void otherSystemsKeepTheGeneralPath(Problem problem) {
        assertEquals(
                estimator(problem, 1, Backend.tuned(), SummedSolver.STANDARD.on(new TwinSpinPath()))
                        .cost(0, 4),
                estimator(problem, 1, Backend.tuned(), SummedSolver.STANDARD).cost(0, 4));
    }

    @ParameterizedTest
    @CsvSource({"1.1, [2^ 2], 0 3 4", "-0.9, [1^ 1] - 0.4 [2^ 2], 0 3 4", "2, [3^ 3], 0 1 4 5"})
    void cubatureMatchesTheDenseOracle(double time, String observable, String modes) {
        Operator hopping = Operator.parse("-[0^ 2] - [2^ 0] - [1^ 3] - [3^ 1] - [2^ 4] - [4^ 2] - [3^ 5] - [5^ 3]");
        Operator vertices = Operator.parse(IntStream.range(0, 3)
                .mapToObj(x ->
                        "1.2 [%1$d^ %1$d %2$d^ %2$d] - 0.6 [%1$d^ %1$d] - 0.6 [%2$d^ %2$d]".formatted(2 * x, 2 * x + 1))
                .collect(Collectors.joining(" + ")));
        List<Integer> occupied =
                Stream.of(modes.split(" ")).map(Integer::valueOf).toList();
        int filled = occupied.stream().mapToInt(mode -> 1 << mode).sum();
        double[][][][] exact = new FockOracle(6).series(hopping, vertices, Operator.parse(observable), time, 4);
        Problem problem = Problem.of(Model.hubbard(Lattice.square(3), 1.2), new State.Occupied(occupied))
                .observe("a", Operator.parse(observable));
        for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
            Estimator estimator = estimator(problem, time, backend, SummedSolver.STANDARD);
            for (int order = 2; order <= 4; order += 2) {
                Estimator.Integral found = estimator.integrate(0, time, order, 1e-6, new Pool(2), Deadline.never());
                assertTrue(found.error() <= 1e-6, found.toString());
                assertEquals(exact[order][0][filled][filled], found.value(), found.error() + 3e-7);
            }
        }
    }

    /** Where the light cone cuts the sums over places, a loose tolerance is judged by a far tighter one. */
    @ParameterizedTest
    @CsvSource({"40, 1, 0.5, 4", "40, 1, 1, 4", "40, 1, 1.4, 4", "40, 1, 3, 2", "12, 12, 1, 2", "6, 2, 0.7, 4"})
    void cubatureIsWithinItsError(int width, int height, double time, int order) {
        int centre = 2 * (width / 2 + width * (height / 2));
        Problem problem = Problem.of(Model.hubbard(Lattice.square(width, height), 1.5), State.neel())
                .observe("n", Operator.parse("[" + centre + "^ " + centre + "]"));
        Estimator estimator = estimator(problem, time, Backend.tuned(), SummedSolver.STANDARD);
        Estimator.Integral tight = estimator.integrate(0, time, order, 1e-6, new Pool(2), Deadline.never());
        for (double tolerance : new double[] {1e-3, 1e-4, 2e-5}) {
            Estimator.Integral loose = estimator.integrate(0, time, order, tolerance, new Pool(2), Deadline.never());
            assertEquals(tight.value(), loose.value(), loose.error() + tight.error(), "tolerance " + tolerance);
        }
    }
}
