package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.summed.diagram.PfaffianPath;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void ordersMatchTheDenseOracle(int seed) {
        Random random = new Random(seed);
        OperatorModel model = RandomProblems.majoranaModel(random, 4, 0.2);
        State.Occupied state = RandomProblems.fock(random, 4);
        Operator observable = RandomProblems.majoranas(random, 4, 2, 3)
                .plus(RandomProblems.majoranas(random, 4, 2 + 2 * (seed % 3), 2));
        double time = seed % 2 == 0 ? 0.9 : -0.9;
        int filled = state.modes().stream().mapToInt(mode -> 1 << mode).sum();
        double[][][][] exact =
                new FockOracle(4).series(model.free(), model.interacting().times(0.2), observable, time, 4);
        Problem problem = Problem.of(model, state).observe("a", observable);
        for (Method method : List.of(Method.SUMMED, Method.MONOMIAL)) {
            Settings settings =
                    Settings.at(time).withMethod(method).withOrder(4).withSamples(32_768);
            for (Estimate.Order term : Runs.of(problem, settings).getFirst().orders()) {
                assertEquals(
                        exact[term.order()][0][filled][filled],
                        term.value(),
                        2 * term.statistical() + 1e-6,
                        method + " " + term);
            }
        }
        assertEquals(
                new FockOracle(4).evolved(model, observable, time)[0][filled][filled],
                Runs.of(problem, Settings.at(time).withMethod(Method.EXACT))
                        .getFirst()
                        .value(),
                1e-10);
    }

    @Test
    void monomialOrdersAreSharpEnoughToShowASignOrAFactorOfTwo() {
        Operator free = Operator.parse("0.3j (0, 2) + 0.4j (1, 4) + 0.2j (3, 5) + 0.5j (0, 1)");
        OperatorModel model = new OperatorModel(3, free, Operator.parse("(0, 2, 3, 4) + 0.5 (1, 2, 4, 5)"), 1);
        Operator observable = Operator.parse("1j (0, 1) - 1j (0, 5) + 1j (1, 4)");
        double[][][][] exact = new FockOracle(3).series(model.free(), model.interacting(), observable, 0.3, 2);
        Problem problem = Problem.of(model, new State.Occupied(List.of(0))).observe("a", observable);
        for (Estimate.Order term : Runs.of(
                        problem,
                        Settings.at(0.3)
                                .withMethod(Method.MONOMIAL)
                                .withOrder(2)
                                .withSamples(1_000_000))
                .getFirst()
                .orders()) {
            double expected = exact[term.order()][0][1][1];
            assertTrue(2 * term.statistical() < Math.abs(expected) / 5, term + " against " + expected);
            assertEquals(expected, term.value(), 2 * term.statistical() + 1e-9);
        }
    }

    @Test
    void errorBarsCoverTheExactValue() {
        int covered = 0;
        int converged = 0;
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(RandomStream.derive(Long.getLong("coverage", 0), seed));
            Problem problem = RandomProblems.varied(random);
            Settings settings = Settings.at(random.nextDouble(0.3, 1.4) * (seed % 7 == 0 ? -1 : 1))
                    .withSeed(seed)
                    .withError(seed % 2 == 0 ? 1e-3 : 3e-3);
            Estimate estimate = Runs.of(problem, settings).getFirst();
            double miss = Math.abs(estimate.value()
                    - Runs.of(problem, settings.withMethod(Method.EXACT))
                            .getFirst()
                            .value());
            assertTrue(miss <= 2.5 * estimate.error() + 1e-9, "seed " + seed + " is off by " + miss + ": " + estimate);
            if (miss <= estimate.error() + 1e-9) covered++;
            if (estimate.converged()) converged++;
        }
        System.out.println("coverage: " + covered + " of 200, converged: " + converged);
        assertTrue(covered >= 190, covered + " of 200");
        assertTrue(converged >= 196, converged + " of 200");
    }

    @Test
    void thePathsAndThePlainTwinGiveTheSameSamples() {
        for (int seed = 0; seed < 30; seed++) {
            Problem problem = RandomProblems.varied(new Random(RandomStream.derive(1, seed)));
            Settings settings = Settings.at(0.8).withOrder(4).withSamples(2048);
            List<Estimate.Order> tuned = Runs.of(problem, settings).getFirst().orders();
            List<Estimate.Order> plain = Runs.with(problem, settings, Backend.plain(), SummedSolver.STANDARD)
                    .estimates()
                    .getFirst()
                    .orders();
            List<Estimate.Order> general = Runs.with(
                            problem, settings, Backend.tuned(), SummedSolver.STANDARD.on(new PfaffianPath()))
                    .estimates()
                    .getFirst()
                    .orders();
            for (int k = 0; k < tuned.size(); k++) {
                assertEquals(plain.get(k).value(), tuned.get(k).value(), 1e-7, "seed " + seed + ", order " + k);
                assertEquals(
                        general.get(k).value(),
                        tuned.get(k).value(),
                        2
                                        * Math.hypot(
                                                tuned.get(k).statistical(),
                                                general.get(k).statistical())
                                + 1e-6,
                        "seed " + seed + ", order " + k);
            }
        }
    }

    @Test
    void strongCouplingIsNotCalledConverged() {
        Estimate estimate =
                Runs.of(Runs.hubbard(8, 6), Settings.at(3).withMaxSeconds(30)).getFirst();
        assertFalse(estimate.converged());
        assertEquals(0.474037, estimate.value(), estimate.error());
        assertTrue(estimate.reason().contains("propagation"), estimate.reason());
    }

    @Test
    void ordersThatAllVanishDoNotHideALaterOne() {
        // A particle needs three assisted hops to reach mode 3, so its density starts at order 6.
        String hops = IntStream.range(0, 3)
                .mapToObj(j -> "[%d^ %d 4^ 4] + [%d^ %d 4^ 4]".formatted(j + 1, j, j, j + 1))
                .collect(Collectors.joining(" + "));
        Problem problem = Problem.of(
                        new OperatorModel(5, Operator.ZERO, Operator.parse(hops), 0.8),
                        new State.Occupied(List.of(0, 4)))
                .observe("far", Operator.parse("[3^ 3]"));
        Runs.assertMatchesExact(problem, Settings.at(0.7).withExpansion(Expansion.PLAIN));
    }

    @ParameterizedTest
    @EnumSource(Expansion.class)
    void emptyAndFullBandsStayAsTheyAre(Expansion expansion) {
        for (double mu : new double[] {-9, -1.5, 9}) {
            for (LatticeModel model : List.of(
                    Model.hubbard(Lattice.square(4), 1),
                    Model.tV(Lattice.square(7), 0.5),
                    Model.kitaev(Lattice.square(6), 0.01, 0.4))) {
                Problem problem = Problem.of(model, State.ground().withChemicalPotential(mu))
                        .observe("pair", Operator.parse("[2^ 2 3^ 3]"));
                Runs.assertMatchesExact(problem, Settings.at(1).withExpansion(expansion));
            }
        }
    }

    /** Around its own mean field a vertex has no contraction with itself, and real orbitals leave many others zero. */
    @Test
    void chainsOfZeroPivotsDoNotBlowUp() {
        Operator free = Operator.parse(
                "-2 [0^ 0] - 2 [1^ 1] - [2^ 2] - [3^ 3] + 0.1 [0^ 4] + 0.1 [4^ 0] + 0.1 [3^ 5] + 0.1 [5^ 3]");
        Operator bonds = Operator.parse(
                "[0^ 2] + [2^ 0] + [1^ 3] + [3^ 1] + 0.5 [2^ 4] + 0.5 [4^ 2] + 0.5 [3^ 5] + 0.5 [5^ 3] + [0^ 0] + [5^ 5]");
        Problem problem = Problem.of(
                        new OperatorModel(6, free, bonds.times(bonds), 0.05), new State.Occupied(List.of(0, 1, 2)))
                .observe("n", Operator.parse("[0^ 0]"));
        Settings settings = Settings.at(0.5, 1).withExpansion(Expansion.MEAN_FIELD);
        Runs.assertMatchesExact(problem, settings);
        Runs.assertMatchesExact(problem, settings.withOrder(6).withSamples(8192).withError(3e-3));
    }

    @Test
    void aCurveMatchesExactAtEveryTime() {
        Runs.assertMatchesExact(
                Runs.hubbard(1, 5),
                Settings.at(0)
                        .withTimes(IntStream.rangeClosed(-30, 40)
                                .mapToObj(i -> i / 30.0)
                                .toList()));
    }

    @Test
    void oneRunGivesEveryCoupling() {
        Settings sweep =
                Settings.at(0.9).withCouplings(List.of(-0.5, 0.0, 0.3, 0.8)).withError(2e-3);
        Runs.assertMatchesExact(Runs.hubbard(1, 4), sweep);
        Runs.assertMatchesExact(
                Problem.of(Model.tV(Lattice.square(6), 1), State.neel()).observe("n", Operator.parse("[0^ 0]")), sweep);
        Runs.assertMatchesExact(
                Problem.of(Model.kitaev(Lattice.square(4), 0.5, 1), State.ground())
                        .observe("n", Operator.parse("[0^ 0]")),
                sweep.withTimes(List.of(0.5)));
    }

    @Test
    void resummationIsOfferedOnlyWhereItIsStable() {
        Settings settings = Settings.at(1.2)
                .withOrder(6)
                .withSamples(200_000)
                .withResummation(true)
                .withCouplings(List.of(2.0, 40.0));
        List<Estimate> found = Runs.of(Runs.hubbard(1, 4), settings);
        Estimate.Resummation pade = found.getFirst().resummation().orElseThrow();
        assertEquals(
                Runs.of(Runs.hubbard(2, 4), Settings.at(1.2).withMethod(Method.EXACT))
                        .getFirst()
                        .value(),
                pade.value(),
                pade.error());
        assertTrue(found.getLast().resummation().isEmpty());
    }

    @Test
    void quadratureMeetsTheKnownSecondOrders() {
        Problem square = Problem.of(Model.hubbard(Lattice.square(1000, 1000), 1), State.neel())
                .observe("n", Operator.parse("[1001000^ 1001000]"));
        List<Estimate.Order> orders = Runs.of(
                        square, Settings.at(1).withOrder(2).withError(2e-5))
                .getFirst()
                .orders();
        assertEquals(0.578864, orders.get(0).value(), 2e-6);
        assertEquals(-0.006988, orders.get(2).value(), 3e-6);
        assertEquals(0, orders.get(2).statistical());
    }
}
