package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.engine.Engine;
import dev.ettore.engine.Run;
import dev.ettore.method.Execution;
import dev.ettore.method.kinetic.KineticSolver;
import dev.ettore.method.kinetic.equations.Closure;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Drive;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.LatticeModel.Parameter;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The method kinetic, against a separate solver's table, exact evolution, and its own plain twins. */
class KineticTest {
    private static final KineticSolver BY_SITE = new KineticSolver(false, List.of(Closure.values()));
    private static final Observables.Spin UP = Observables.Spin.UP;

    private record Solved(List<Estimate> estimates, Map<String, double[]> closures) {}

    private static Solved solve(Problem problem, Settings settings, Backend backend, KineticSolver solver) {
        Engine engine = new Engine(problem, backend, _ -> solver);
        Ledger ledger = new Ledger();
        Settings kinetic = settings.withMethod(Method.KINETIC);
        Run run = engine.start(kinetic, Execution.silent(ledger, Deadline.never()));
        return new Solved(run.result().estimates(), run.closures());
    }

    private static Solved solve(Problem problem, Settings settings) {
        return solve(problem, settings, Backend.tuned(), KineticSolver.STANDARD);
    }

    private static Lattice ring(int... size) {
        return Lattice.square(size).withPeriodic(Collections.nCopies(size.length, true));
    }

    private static Lattice infinite(int dimensions) {
        return Lattice.square(IntStream.range(0, dimensions).map(_ -> 2).toArray())
                .withInfinite(Collections.nCopies(dimensions, true));
    }

    private static LatticeModel with(LatticeModel model, Parameter parameter, String formula) {
        return model.with(parameter, Formula.parse(formula));
    }

    private static Problem neel(LatticeModel model) {
        return Problem.of(model, State.neel())
                .observe("n", model.observables().density(0, UP))
                .observe("d", model.observables().doubleOccupancy(0));
    }

    private static void assertClosures(Solved found, double[]... table) {
        for (int c = 0; c < table.length; c++)
            assertArrayEquals(
                    table[c],
                    found.closures.get(List.of("undamped_2", "damped_2", "undamped_3", "damped_3")
                            .get(c)),
                    2e-5);
    }

    /** The tables are from a separate second-order solver, extrapolated in its step. By site, the sea takes a minute. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachClosureMeetsItsTable(boolean byWaveNumber) {
        KineticSolver solver = byWaveNumber ? KineticSolver.STANDARD : BY_SITE;
        assertClosures(
                solve(neel(Model.hubbard(ring(32), 1)), Settings.at(2), Backend.tuned(), solver),
                new double[] {0.566549, 0.233373},
                new double[] {0.569120, 0.232547},
                new double[] {0.566792, 0.228859},
                new double[] {0.569506, 0.228929});

        LatticeModel square = Model.hubbard(ring(8, 8), 1.5);
        Problem sea = Problem.of(square, State.thermal(4).withChemicalPotential(-1))
                .observe("d", square.observables().doubleOccupancy(0))
                .observe("k", new Observable.Momentum(List.of(Math.PI / 2, Math.PI / 4), UP));
        assertClosures(
                solve(sea, Settings.at(2).withError(3e-4), Backend.tuned(), solver),
                new double[] {0.074775, 0.810457},
                new double[] {0.076349, 0.814175},
                new double[] {0.077044, 0.814179},
                new double[] {0.078263, 0.817306});
    }

    static Stream<DoubleFunction<LatticeModel>> models() {
        return Stream.of(
                u -> Model.hubbard(Lattice.square(4), 2 * u).withPotential(List.of(0.3, -0.5, 0.0, 0.9)),
                u -> Model.hubbard(Lattice.square(3), 2 * u)
                        .withDrive(new Drive(Operator.parse("[0^ 3] + [3^ 0]"), Formula.parse("cos(t)"))),
                u -> Model.tV(ring(5), u).withPhase(0.4),
                u -> with(Model.hubbard(ring(3), u).withNeighbourInteraction(0.6 * u), Parameter.PHASE, "sin(2 * t)"),
                u -> with(Model.tV(Lattice.square(5), u), Parameter.INTERACTION, u + " * (0.5 + t * step(t - 0.4))")
                        .withPhase(0.3)
                        .withNextHopping(0.3));
    }

    /** The closures are right through third order, and a pair's correlation through second. */
    @ParameterizedTest
    @MethodSource("models")
    void halvingTheCouplingCutsADensitysErrorSixteenTimes(DoubleFunction<LatticeModel> models) {
        double[][] misses = DoubleStream.of(0.2, 0.1)
                .mapToObj(u -> {
                    Problem problem = Problem.of(models.apply(u), new State.Occupied(List.of(0, 3, 4)))
                            .observe("n", Operator.parse("[0^ 0]"))
                            .observe("pair", Operator.parse("[0^ 0 1^ 1]"))
                            .observe(
                                    "G",
                                    new Observable.Green(
                                            Observable.Green.Kind.LESSER,
                                            new Observable.Green.Modes(List.of(0), List.of(2)),
                                            0.37));
                    Settings settings = Settings.at(1, 1.3, 1.6).withError(1e-7);
                    List<Estimate> exact = Runs.of(problem, settings.withMethod(Method.EXACT));
                    List<Estimate> found = solve(problem, settings).estimates;
                    double[] squares = new double[3];
                    for (int i = 0; i < found.size(); i++)
                        squares[Math.min(2, i % 4)] +=
                                Math.pow(found.get(i).value() - exact.get(i).value(), 2);
                    return squares;
                })
                .toArray(double[][]::new);
        assertEquals(16, Math.sqrt(misses[0][0] / misses[1][0]), 3);
        // Each limit lies half way between the ratios of two orders.
        assertTrue(Math.sqrt(misses[0][1] / misses[1][1]) > Math.sqrt(4 * 8), Arrays.deepToString(misses));
        assertTrue(Math.sqrt(misses[0][2] / misses[1][2]) > Math.sqrt(8 * 16), Arrays.deepToString(misses));
    }

    static Stream<Problem> repeating() {
        LatticeModel honeycomb = Model.hubbard(Lattice.honeycomb(3, 3).withPeriodic(List.of(true, true)), 1);
        return Stream.of(
                Problem.of(Model.tV(ring(4, 3), 0.7), State.thermal(2)),
                Problem.of(Model.tV(ring(8), 0.7), State.neel()),
                Problem.of(Model.tV(ring(3, 3), -0.7), State.thermal(2).withChemicalPotential(-1)),
                Problem.of(honeycomb, State.neel()),
                Problem.of(
                        Model.hubbard(ring(4), 1).withNeighbourInteraction(0.4).withPhase(0.5),
                        new State.Occupied(List.of(0, 1, 4, 5))));
    }

    /** The plain twin has no transforms, symmetries, vectors or zgemm. */
    @ParameterizedTest
    @MethodSource("repeating")
    void waveNumbersGiveWhatSitesGive(Problem bare) {
        LatticeModel model = (LatticeModel) bare.model();
        Problem problem = bare.observe("c", Operator.parse("[1^ 3] + [0^ 0]"))
                .observe("pair", Operator.parse("[0^ 0 1^ 1]"))
                .observe("E", new Observable.Energy(1))
                .observe(
                        "k",
                        new Observable.Momentum(
                                model.lattice().size().stream().map(_ -> 0.9).toList(), Observables.Spin.BOTH));
        Settings settings = Settings.at(0.5).withError(1);
        Solved plain = solve(problem, settings, Backend.plain(), BY_SITE);
        solve(problem, settings).closures.forEach((name, values) -> {
            for (int i = 0; i < values.length; i++)
                assertEquals(
                        plain.closures.get(name)[i],
                        values[i],
                        plain.estimates.get(i).observable().equals("E") ? 2e-3 : 2e-4,
                        name + " " + i);
        });
    }

    /** Rashba hopping along x and y, {@code iα c† (σ × d) c}, on a torus of this size. */
    private static Drive rashba(int width, int height, double alpha) {
        List<Operator.Term> terms = new ArrayList<>();
        for (int site = 0; site < width * height; site++) {
            int right = site - site % width + (site + 1) % width;
            int above = (site + width) % (width * height);
            for (int spin = 0; spin < 2; spin++) {
                int from = 2 * site + spin;
                double alongX = spin == 0 ? alpha : -alpha;
                terms.add(Operator.Term.pairs(alongX, 0, 2 * right + 1 - spin, from));
                terms.add(Operator.Term.pairs(alongX, 0, from, 2 * right + 1 - spin));
                if (height == 1) continue;
                terms.add(Operator.Term.pairs(0, alpha, 2 * above + 1 - spin, from));
                terms.add(Operator.Term.pairs(0, -alpha, from, 2 * above + 1 - spin));
            }
        }
        return new Drive(new Operator(terms), Formula.parse("1"));
    }

    /** The method knows no such term. It must find from H alone that spin is not kept, and which mirrors are left. */
    @ParameterizedTest
    @CsvSource({"4, 1", "3, 2"})
    void hopsThatFlipSpinMeetExactEvolution(int width, int height) {
        Lattice lattice =
                height == 1 ? ring(width) : Lattice.square(width, height).withPeriodic(List.of(true, false));
        LatticeModel plain = Model.hubbard(lattice, 0.3);
        State allUp = new State.Occupied(
                IntStream.range(0, width * height).mapToObj(site -> 2 * site).toList());
        Problem problem = Problem.of(plain.withDrive(rashba(width, height, 0.6)), allUp)
                .observe("n", plain.observables().density(0, UP))
                .observe("d", plain.observables().doubleOccupancy(0))
                .observe("flip", Operator.parse("[0^ 3] + [3^ 0]"));
        Settings settings = Settings.at(0.7, 1.5).withError(1e-2);
        List<Estimate> exact = Runs.of(problem, settings.withMethod(Method.EXACT));

        assertTrue(exact.getFirst().value() < 0.9, "the spins must turn: " + exact.getFirst());
        assertCovers(exact.stream().mapToDouble(Estimate::value).toArray(), solve(problem, settings).estimates, 3e-3);
    }

    @Test
    void everyProductKernelAgrees() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            int[] n = random.ints(3, 1, 12).toArray();
            double[][] given = Stream.generate(() -> random.doubles(400).toArray())
                    .limit(3)
                    .toArray(double[][]::new);
            List<double[]> sums = Stream.of(
                            Backend.plain().products(1),
                            Backend.tuned().products(1),
                            Backend.tuned().products(64))
                    .map(kernel -> {
                        double[] sum = given[2].clone();
                        kernel.add(n[0], n[1], n[2], 0.7, given[0], 2, 24, given[1], 4, 26, sum, 6, 28);
                        kernel.addAdjoint(n[0], n[1], n[2], -0.3, given[0], 2, 24, given[1], 4, 26, sum, 6, 28);
                        return sum;
                    })
                    .toList();
            for (double[] sum : sums) assertArrayEquals(sums.getFirst(), sum, 1e-13);
        }
    }

    @Test
    void energyAndNumberAreKept() {
        for (LatticeModel model : List.of(Model.hubbard(ring(6), 1.5), Model.tV(ring(12), 1))) {
            Problem problem = Problem.of(model, State.thermal(3).withChemicalPotential(-0.7))
                    .observe("E", new Observable.Energy(1.0 / model.lattice().sites()))
                    .observe("N", new Observable.MeanDensity(Observables.Spin.BOTH, 1));
            for (double[] values :
                    solve(problem, Settings.at(0, 2.21, 5)).closures.values())
                for (int i = 2; i < values.length; i++) assertEquals(values[i % 2], values[i], 1e-5);
        }
    }

    private static void assertCovers(double[] exact, List<Estimate> found, double widest) {
        for (int i = 0; i < exact.length; i++) {
            assertTrue(found.get(i).error() < widest, found.get(i).toString());
            assertEquals(
                    exact[i],
                    found.get(i).value(),
                    found.get(i).error() + 5e-6,
                    found.get(i).toString());
        }
    }

    /** From TeNPy's infinite TEBD. */
    @Test
    void itCoversTheInfiniteChain() {
        assertCovers(
                new double[] {0.61879, 0.23258, 0.32515, 0.20128, 0.54572, 0.23051, 0.56802, 0.22907, 0.43675, 0.21952},
                solve(
                                neel(Model.hubbard(infinite(1), 1)),
                                Settings.at(0.5, 1, 1.5, 2, 2.5).withError(0.05))
                        .estimates,
                0.02);
    }

    /** Exact diagonalisation by the Del Maestro group, arXiv:2111.06755. */
    @ParameterizedTest
    @CsvSource({"0.15, 0.144137, 0.144581, 0.144724, 0.143768", "-0.5, 0.163407, 0.163594, 0.162430, 0.162508"})
    void itCoversThePublishedRing(double v, double first, double second, double third, double fourth) {
        Problem problem = Problem.of(Model.tV(ring(26), v), State.ground().withParticles(13))
                .observe("nn", Operator.parse("[0^ 0 1^ 1]"));

        assertCovers(
                new double[] {first, second, third, fourth},
                solve(problem, Settings.at(2, 10, 20, 40).withError(0.1)).estimates,
                Math.abs(v) / 12);
    }

    @Test
    void aCutMemoryGivesWhatTheWholePastGives() {
        Problem sea = Problem.of(
                        Model.hubbard(infinite(1), 0.45), State.thermal(2).withChemicalPotential(-0.5))
                .observe("k", new Observable.Momentum(List.of(Math.PI / 2), UP));
        KineticSolver alone = new KineticSolver(true, List.of(Closure.DAMPED_2));
        // Only a run that ends after time 48 is cut.
        double whole =
                solve(sea, Settings.at(47), Backend.tuned(), alone).closures.get("damped_2")[0];
        double cut =
                solve(sea, Settings.at(47, 50), Backend.tuned(), alone).closures.get("damped_2")[0];
        assertEquals(whole, cut, 1e-4);
        assertTrue(Math.abs(whole - 1 / (1 + Math.E)) > 3e-3, "the interaction must matter: " + whole);
    }

    @Test
    void spectraAveragesAndSweepsGoThroughIt() {
        LatticeModel model = Model.tV(Lattice.square(5), 0.3).withDisorder(0.02, 3);
        Problem problem = Problem.of(
                        model,
                        new State.Mixture(List.of(
                                new State.Component(0.25, State.neel()), new State.Component(0.75, State.thermal(1)))))
                .observe(
                        "A",
                        new Observable.Spectrum(
                                Observable.Green.Kind.RETARDED,
                                new Observable.Green.Modes(List.of(1), List.of(1)),
                                List.of(-1.0, 0.5),
                                1.5))
                .observe("c", new Observable.Connected(Operator.parse("[0^ 0]"), Operator.parse("[1^ 1]")));
        Settings settings = Settings.at(0.6)
                .withRealizations(2)
                .withCouplings(List.of(0.0, 0.2))
                .withError(5);
        List<Estimate> exact = Runs.of(problem, settings.withMethod(Method.EXACT));
        Solved found = solve(problem, settings);
        for (int i = 0; i < exact.size(); i++) {
            assertEquals(
                    exact.get(i).value(),
                    found.estimates.get(i).value(),
                    3e-5,
                    found.estimates.get(i).toString());
            assertEquals(exact.get(i).value(), found.closures.get("damped_3")[i], 3e-5);
        }
    }

    @Test
    void timeRunsBackwardsToo() {
        Problem problem = neel(with(Model.hubbard(Lattice.square(3), 0.4), Parameter.POTENTIAL, "x * sin(3 * t)"));
        Settings settings = Settings.at(0.7, -0.9, 0, -0.31).withError(1e-2);
        assertCovers(
                Runs.of(problem, settings.withMethod(Method.EXACT)).stream()
                        .mapToDouble(Estimate::value)
                        .toArray(),
                solve(problem, settings).estimates,
                1e-2);
    }

    @Test
    void outsideItsRangeItSaysWhy() {
        Function<Problem, String> reason = problem ->
                solve(problem, Settings.at(1).withError(2)).estimates.getFirst().reason();
        assertTrue(reason.apply(neel(Model.hubbard(ring(4), 2.5))).contains("stronger than"));
        Problem weak = Problem.of(Model.hubbard(ring(3), 50).withHopping(25), State.thermal(0.01))
                .observe("n", Operator.parse("[0^ 0]"));
        assertTrue(solve(weak, Settings.at(0.5).withError(2))
                .estimates
                .getFirst()
                .reason()
                .contains("calibrated only"));
        Problem unstable = Problem.of(Model.tV(ring(6), 1), State.neel()).observe("n", Operator.parse("[0^ 0]"));
        String left = solve(unstable, Settings.at(12).withError(2))
                .estimates
                .getFirst()
                .reason();
        assertTrue(left.contains("occupation left [0, 1]"), left);
        assertTrue(solve(neel(Model.hubbard(ring(4), 1)), Settings.at(2).withError(1e-4))
                .estimates
                .getFirst()
                .reason()
                .contains("closures differ"));
    }

    @Test
    void whatItCannotTakeIsRefusedByName() {
        LatticeModel chain = Model.hubbard(Lattice.square(4), 1);
        Problem bare = Problem.of(chain, State.neel());
        Operator n = Operator.parse("[0^ 0]");
        Map.of(
                        "pairing",
                                Problem.of(Model.kitaev(Lattice.square(4), 0.5, 1), State.neel())
                                        .observe("n", n),
                        "state with pairing",
                                Problem.of(
                                                Model.tV(Lattice.square(4), 1),
                                                State.ground().of(Model.kitaev(Lattice.square(4), 0.5, 0)))
                                        .observe("n", n),
                        "two densities",
                                Problem.of(
                                                new OperatorModel(4, n, Operator.parse("[0^ 1^ 2 3] + [3^ 2^ 1 0]"), 1),
                                                new State.Occupied(List.of(0)))
                                        .observe("n", n),
                        "Gaussian",
                                Problem.of(chain, new State.Clusters(List.of(Operator.parse("[0^ 3^] - [1^ 2^]"))))
                                        .observe("n", n),
                        "observables.far", bare.observe("far", Operator.parse("[0^ 0 4^ 4]")),
                        "observables.S", bare.observe("S", new Observable.StructureFactor(List.of(0.0), true, true)),
                        "observables.chi", bare.observe("chi", new Observable.TwoTime(n, n, 0)),
                        "MiB", neel(Model.hubbard(Lattice.square(20, 20), 1)))
                .forEach((words, problem) -> {
                    String message = assertThrows(ProblemException.class, () -> solve(problem, Settings.at(4)))
                            .getMessage();
                    assertTrue(message.contains(words) && message.contains("kinetic"), message);
                });
    }

    /** The ledger goes through its bytes at every stop, which falls in the middle of a step. */
    @Test
    void threadsAndStopsChangeNoDigit() throws IOException {
        Problem problem = neel(with(Model.hubbard(ring(6), 1), Parameter.INTERACTION, "min(t, 1)"))
                .observe(
                        "G",
                        new Observable.Green(
                                Observable.Green.Kind.RETARDED, new Observable.Momentum(List.of(0.0), UP), 0));
        Settings settings =
                Settings.at(0.3, 2).withError(0.05).withMethod(Method.KINETIC).withThreads(1);
        List<Estimate> whole = new Engine(problem)
                .run(settings.withThreads(5), Execution.silent(new Ledger(), Deadline.never()))
                .estimates();
        Ledger ledger = new Ledger();
        boolean keptEarlyTimes = false;
        for (int stops = 0; ; stops++) {
            AtomicInteger looks = new AtomicInteger();
            int allowed = 3000 + 1500 * stops;
            Deadline deadline = new Deadline(600, () -> looks.incrementAndGet() > allowed);
            Result result = new Engine(problem).run(settings, Execution.silent(ledger, deadline));
            if (!deadline.passed()) {
                assertEquals(whole, result.estimates());
                assertTrue(stops > 1 && keptEarlyTimes, stops + " stops");
                return;
            }
            keptEarlyTimes |= result.estimates().getFirst().converged() && !result.converged();
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ledger.writeArrays(new DataOutputStream(bytes));
            ledger = new Ledger();
            ledger.readArrays(new DataInputStream(new java.io.ByteArrayInputStream(bytes.toByteArray())));
        }
    }

    @Test
    void theSeriesAdvisesItOnlyWhereItApplies() {
        Settings far = Settings.at(20).withMaxSeconds(0.3);
        Estimate advised = Runs.of(neel(Model.hubbard(ring(6), 1)), far).getFirst();
        assertTrue(!advised.converged() && advised.reason().contains("kinetic"), advised.reason());
        assertFalse(Runs.of(neel(Model.hubbard(ring(6), 5)), far)
                .getFirst()
                .reason()
                .contains("kinetic"));
        assertFalse(Runs.of(
                        Problem.of(Model.kitaev(ring(6), 1, 1), State.neel()).observe("n", Operator.parse("[0^ 0]")),
                        far)
                .getFirst()
                .reason()
                .contains("kinetic"));
    }
}
