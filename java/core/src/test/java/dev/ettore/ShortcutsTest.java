package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.engine.Engine;
import dev.ettore.method.Execution;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.summed.diagram.DeterminantPath;
import dev.ettore.method.summed.diagram.PfaffianPath;
import dev.ettore.method.summed.diagram.TwinSpinPath;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Monitor;
import dev.ettore.result.Result;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each faster way to sample a term, against the plain one or an exact answer. */
class ShortcutsTest {
    private static final SummedSolver PLAIN =
            SummedSolver.STANDARD.dressing(SummedSolver.Dress.NEVER).on(new DeterminantPath(), new PfaffianPath());
    private static final Lattice RING = Lattice.square(4).withPeriodic(List.of(true));

    private static Lattice closed(int... size) {
        return Lattice.square(size).withPeriodic(Collections.nCopies(size.length, true));
    }

    private static Observable momentum(double k, boolean spin) {
        return new Observable.Momentum(List.of(k), spin ? Observables.Spin.DOWN : Observables.Spin.BOTH);
    }

    /** The mean of 16 streams, and its standard error. */
    private static double[] term(Estimator estimator, int observable, double time, int order, int count) {
        double sum = 0;
        double squares = 0;
        try (Estimator.Sampler sampler = estimator.open(Deadline.never())) {
            for (int stream = 0; stream < 16; stream++) {
                Moments moments = new Moments();
                sampler.sample(observable, time, order, RandomStream.derive(3, stream), 0, count, moments);
                sum += moments.sum / count;
                squares += Math.pow(moments.sum / count, 2);
            }
        }
        return new double[] {sum / 16, Math.sqrt(Math.max(0, squares - sum * sum / 16) / 15 / 16)};
    }

    static Stream<Problem> twins() {
        LatticeModel chain = Model.hubbard(Lattice.square(5), 1.2).withNextHopping(0.3);
        return Stream.of(
                Problem.of(chain, State.neel()),
                Problem.of(
                        chain.withPhase(0.3).withDisorder(1, 2),
                        State.thermal(2).withChemicalPotential(0.4)),
                Problem.of(chain, new State.Occupied(List.of(0, 1, 4, 5))),
                Problem.of(Model.hubbard(RING, -1), State.thermal(3)));
    }

    @ParameterizedTest
    @MethodSource("twins")
    void oneEliminationGivesTheSamplesOfBothSpins(Problem system) {
        for (String observable :
                List.of("[2^ 2]", "[5^ 5]", "[2^ 2 3^ 3]", "[2^ 2 4^ 4]", "[3^ 3 7^ 7]", "[0^ 0 5^ 5]")) {
            Problem problem = system.observe("a", Operator.parse(observable));
            Estimator plain = Runs.estimator(problem, Settings.at(-0.7, 1.1), Backend.tuned(), PLAIN);
            for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
                Estimator twins =
                        Runs.estimator(problem, Settings.at(-0.7, 1.1), backend, PLAIN.on(new TwinSpinPath()));
                assertNotEquals(plain.cost(0, 4), twins.cost(0, 4), "the spins were not taken as twins");
                for (int order = 1; order <= 5; order++) {
                    double time = order % 2 == 0 ? 1.1 : -0.7;
                    Moments expected = Runs.samples(plain, 0, time, order, 64);
                    assertEquals(
                            expected.sum,
                            Runs.samples(twins, 0, time, order, 64).sum,
                            1e-5 * (1 + expected.absolute),
                            observable + " at order " + order);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("twins")
    void sumsOfTermsOnAFewSitesMatchExact(Problem system) {
        Runs.assertMatchesExact(
                system.observe("current", Operator.parse("1j [2^ 4] - 1j [4^ 2] + 0.5 [3^ 5] + 0.5 [5^ 3] + [1^ 1]"))
                        .observe(
                                "exchange",
                                Operator.parse("[2^ 3 5^ 4] + [3^ 2 4^ 5] + [2^ 4 3^ 5] + [4^ 2 5^ 3] - [2^ 2 4^ 4]")),
                Settings.at(0.8).withError(1e-3));
    }

    static Stream<Arguments> dressable() {
        LatticeModel frustrated = Model.hubbard(closed(6, 4), 1.5).withNextHopping(-0.3);
        Operator imbalance = Operator.parse(IntStream.range(0, 42)
                .mapToObj(x -> (x % 2 == 0 ? "+" : "-") + " 0.05 [%1$d^ %1$d]".formatted(x))
                .collect(Collectors.joining(" ")));
        return Stream.of(
                Arguments.of(Problem.of(frustrated, State.neel()), Operator.parse("[0^ 0]"), 0.9),
                Arguments.of(
                        Problem.of(frustrated.withPhase(0.3), State.thermal(2).withChemicalPotential(-1)),
                        Operator.parse("1j [1^ 3] - 1j [3^ 1] + [0^ 2] + [2^ 0]"),
                        -0.9),
                Arguments.of(
                        Problem.of(Model.tV(closed(8, 6), 0.6).withNextHopping(0.2), State.neel()),
                        Operator.parse("[1^ 1]"),
                        0.9),
                Arguments.of(
                        Problem.of(Model.kitaev(closed(8, 6), 0.6, 0.6), State.neel()),
                        Operator.parse("[0^ 0] + [0 1] + [1^ 0^]"),
                        0.8),
                Arguments.of(
                        Problem.of(Model.tV(Lattice.square(42), 1).withDisorder(1, 5), State.neel()), imbalance, 1.0),
                Arguments.of(
                        Problem.of(Model.hubbard(Lattice.square(6, 4), 1.5).withNextHopping(0.2), State.neel()),
                        Operator.parse("[2^ 2]"),
                        0.9),
                Arguments.of(
                        Problem.of(Model.tV(Lattice.square(8, 6), 0.6), State.neel()), Operator.parse("[9^ 9]"), 0.9),
                Arguments.of(
                        Problem.of(Model.hubbard(Lattice.square(12, 10), 1.5).withNextHopping(0.2), State.neel()),
                        Operator.parse("[104^ 104]"),
                        0.9));
    }

    /** Open lattices among these go by their torus and their edges. */
    @ParameterizedTest
    @MethodSource("dressable")
    void dressedLegsGiveTheTermsOfPlainOnes(Problem system, Operator observable, double time) {
        Problem problem = system.observe("a", observable);
        Settings settings = Settings.at(time).withError(5e-6);
        Estimator plain = Runs.estimator(problem, settings, Backend.tuned(), PLAIN);
        Estimator dressed = Runs.estimator(
                problem,
                settings,
                Backend.tuned(),
                PLAIN.dressing(SummedSolver.Dress.WHERE_POSSIBLE).on(new TwinSpinPath(), new PfaffianPath()));
        for (int order = 2; order <= 3; order++) {
            Estimator.Integral expected =
                    order == 2 ? plain.integrate(0, time, 2, 1e-4, new Pool(2), Deadline.never()) : null;
            double[] sampled = expected == null
                    ? term(plain, 0, time, order, 4096)
                    : new double[] {expected.value(), expected.error() / 4};
            double[] found = term(dressed, 0, time, order, 4096);
            assertNotEquals(
                    Runs.estimator(problem, settings, Backend.tuned(), PLAIN.on(new TwinSpinPath(), new PfaffianPath()))
                            .cost(0, order),
                    dressed.cost(0, order),
                    "the legs were not dressed");
            assertEquals(sampled[0], found[0], 4 * Math.hypot(sampled[1], found[1]) + 1e-6, "order " + order);
            assertTrue(order > 2 || Math.abs(found[0]) > 8 * found[1], "too noisy to show a wrong sign");
        }
    }

    static Stream<Problem> withMomenta() {
        return Stream.of(
                Problem.of(Model.hubbard(closed(5), 1), State.thermal(2).withChemicalPotential(0.5)),
                Problem.of(Model.hubbard(RING, 1.2).withNextHopping(0.3), State.neel()),
                Problem.of(Model.tV(closed(8), 0.6).withPhase(0.2), State.neel()),
                Problem.of(Model.tV(Lattice.square(7), -0.6), State.ground().withChemicalPotential(0.3)),
                Problem.of(Model.kitaev(closed(6), 0.5, 0.4), State.thermal(3)));
    }

    /** Three are each summed on their own, and sixty from one kernel. Most are not momenta of the ring. */
    @ParameterizedTest
    @MethodSource("withMomenta")
    void momentaThatShareTheirSamplesMatchExact(Problem system) {
        boolean spin = system.model().modes()
                > ((LatticeModel) system.model()).lattice().sites();
        int sites = ((LatticeModel) system.model()).lattice().sites();
        for (int count : spin ? List.of(3, 60) : List.of(3)) {
            Problem problem = system;
            for (int i = 0; i < count; i++)
                problem = problem.observe(
                        "k" + i, momentum(count == 3 ? 2 * Math.PI * i / sites : 0.05 * i + 0.01, spin));
            assertTrue(Runs.estimator(problem, Settings.at(0.9), Backend.tuned(), SummedSolver.STANDARD)
                            .family(0)
                            .length
                    > 1);
            Runs.assertMatchesExact(problem, Settings.at(0.9).withError(1e-3));
        }
    }

    /** On a torus the kernel is closed on each wave's mean over the symmetries that fix the latest vertex. */
    @Test
    void aKernelOnATorusGivesTheTermsOfSingleMomenta() {
        LatticeModel model = Model.hubbard(closed(8, 8), 1).withNextHopping(0.2);
        for (State state : List.of(
                State.thermal(3).withChemicalPotential(-1),
                new State.Equilibrium(
                        3,
                        -1,
                        OptionalInt.empty(),
                        Optional.of(model.withInteraction(0)
                                .withPotential(IntStream.range(0, 64)
                                        .mapToObj(site -> (double) (site % 2))
                                        .toList()))))) {
            Problem all = Problem.of(model, state);
            for (int k = 0; k < 64; k++)
                all = all.observe(
                        "k" + k,
                        new Observable.Momentum(
                                List.of(Math.PI * (k % 8) / 4, Math.PI * Math.floorDiv(k, 8) / 4),
                                Observables.Spin.DOWN));
            Estimator single = Runs.estimator(
                    Problem.of(model, state).observe("k", all.observables().get("k10")),
                    Settings.at(1),
                    Backend.tuned(),
                    PLAIN);
            Estimator.Integral expected = single.integrate(0, 1, 2, 1e-5, new Pool(2), Deadline.never());
            List<double[]> byBackend = Stream.of(Backend.tuned(), Backend.plain())
                    .map(estimatorOf(all))
                    .map(shared -> term(shared, 10, 1, 2, 4096))
                    .toList();
            double[] found = byBackend.getFirst();
            assertEquals(found[0], byBackend.getLast()[0], 1e-6);
            assertEquals(expected.value(), found[0], 4 * found[1] + expected.error());
            assertTrue(Math.abs(found[0]) > 8 * found[1], "too noisy to show a wrong sign");
        }
    }

    private static Function<Backend, Estimator> estimatorOf(Problem problem) {
        return backend -> Runs.estimator(problem, Settings.at(1), backend, SummedSolver.STANDARD);
    }

    @Test
    void sitesThatAreEqualButForTheEdgesShareTheirSamples() {
        Problem problem = Problem.of(Model.hubbard(Lattice.square(6, 4), 1.5), State.neel())
                .observe("a", Operator.parse("[14^ 14 15^ 15]"))
                .observe("b", Operator.parse("[16^ 16 17^ 17]"))
                .observe("corner", Operator.parse("[0^ 0 1^ 1]"));
        Settings settings = Settings.at(0.9).withError(1e-5);
        Estimator plain = Runs.estimator(problem, settings, Backend.tuned(), PLAIN);
        Estimator shared = Runs.estimator(
                problem, settings, Backend.tuned(), SummedSolver.STANDARD.dressing(SummedSolver.Dress.WHERE_POSSIBLE));
        assertArrayEquals(new int[] {0, 1, 2}, shared.family(1));
        for (int observable = 0; observable < 3; observable++) {
            double[] found = term(shared, observable, 0.9, 2, 8192);
            assertEquals(
                    plain.integrate(observable, 0.9, 2, 1e-5, new Pool(2), Deadline.never())
                            .value(),
                    found[0],
                    4 * found[1] + 1e-5);
        }
    }

    @Test
    void aMembersDigitsDoNotDependOnTheThreads() {
        Problem problem = withMomenta().findFirst().orElseThrow();
        for (int i = 0; i < 40; i++) problem = problem.observe("k" + i, momentum(0.07 * i, true));
        Settings settings = Settings.at(1).withError(1e-3);
        assertEquals(Runs.of(problem, settings.withThreads(1)), Runs.of(problem, settings.withThreads(3)));
    }

    static Stream<Arguments> correlations() {
        LatticeModel chain = Model.hubbard(Lattice.square(6), 2.5).withHopping(0.6);
        return Stream.of(
                Arguments.of(
                        Problem.of(chain, State.neel()),
                        "[0^ 0 10^ 10] - [0^ 0 11^ 11] - [1^ 1 10^ 10] + [1^ 1 11^ 11]"),
                Arguments.of(
                        Problem.of(chain, new State.Occupied(List.of(0, 1, 4, 9, 10))),
                        "[0^ 0 8^ 8] + [0^ 0 9^ 9] + [1^ 1 8^ 8] + [1^ 1 9^ 9]"),
                Arguments.of(
                        Problem.of(Model.tV(Lattice.square(10), -1.5).withHopping(0.6), State.neel()),
                        "2 [1^ 1 8^ 8] + 0.3 [1^ 1] - []"),
                Arguments.of(
                        Problem.of(Model.kitaev(Lattice.square(9), 0.3, 1.4).withHopping(0.5), State.neel()),
                        "[0^ 0 7^ 7]"));
    }

    @ParameterizedTest
    @MethodSource("correlations")
    void aSplitCorrelationMatchesExact(Problem system, String observable) {
        Problem problem = system.observe("c", Operator.parse(observable));
        Settings settings = Settings.at(0.4, 0.7).withError(1e-3);
        Execution execution = Execution.local(settings, Monitor.NONE);
        Estimate last = new Engine(problem).run(settings, execution).estimates().getLast();
        assertNotEquals(0, execution.ledger().anyKey(0).orElseThrow().observable(), "it was not split");
        assertEquals(
                last.value(),
                last.orders().stream().mapToDouble(Estimate.Order::value).sum(),
                1e-12);
        Runs.assertMatchesExact(problem, settings);
    }

    @Test
    void aMapOfCorrelationsMatchesExact() {
        Problem problem = Problem.of(Model.tV(Lattice.square(6, 2), 0.6), State.neel());
        for (int site = 1; site < 12; site++)
            problem = problem.observe("c" + site, Operator.parse("[0^ 0 %1$d^ %1$d]".formatted(site)));
        Runs.assertMatchesExact(problem, Settings.at(0.8).withError(1e-3));
    }

    @Test
    void aDopedQuenchIsExpandedAroundItsMeanField() {
        Problem problem = Problem.of(Model.hubbard(Lattice.square(6), 1.5), new State.Occupied(List.of(4, 5)))
                .observe("n", Operator.parse("[6^ 6]"));
        Settings settings = Settings.at(1.2).withError(2e-4);
        Result tuned = Ettore.prepare(problem).run(settings);
        Result plain = Ettore.prepare(problem).run(settings.withExpansion(Expansion.PLAIN));
        assertTrue(tuned.samples() < plain.samples() / 2, tuned.samples() + " samples against " + plain.samples());
        assertEquals(
                plain.estimates().getFirst().orders().getFirst(),
                Runs.of(problem, settings.withOrder(2)).getFirst().orders().getFirst());
        Runs.assertMatchesExact(problem, settings);
    }

    /** Order 0 of a ring from its Bloch bands, against the same ring with too little disorder to matter. */
    @ParameterizedTest
    @ValueSource(doubles = {0.7, Double.POSITIVE_INFINITY})
    void blochBandsGiveTheStateOfDenseLevels(double beta) {
        for (LatticeModel model : List.of(
                Model.hubbard(Lattice.honeycomb(6, 6).withPeriodic(List.of(true, true)), 0)
                        .withPhase(0.2),
                Model.tV(closed(12, 12), 0).withNextHopping(0.3),
                Model.kitaev(closed(140), 0.4, 0))) {
            double[] values = Stream.of(model, model.withDisorder(1e-11, 1))
                    .mapToDouble(each -> Runs.of(
                                    Problem.of(each, State.thermal(beta).withChemicalPotential(0.37))
                                            .observe(
                                                    "a",
                                                    Operator.parse(
                                                            "[0^ 0 6^ 6] + [2^ 4] + [4^ 2] + 1j [0^ 2] - 1j [2^ 0] + [0 1] + [1^ 0^]")),
                                    Settings.at(0.5))
                            .getFirst()
                            .value())
                    .toArray();
            assertEquals(values[1], values[0], 1e-8);
        }
    }
}
