package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.contour.free.RowField;
import dev.ettore.method.Solver;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.summed.diagram.PfaffianPath;
import dev.ettore.numeric.Backend;
import dev.ettore.problem.Drive;
import dev.ettore.problem.DrivenModel;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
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
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrivenTest {
    private static final Operator ONE = Operator.parse("[]");

    private static LatticeModel with(LatticeModel model, LatticeModel.Parameter parameter, String formula) {
        return model.with(parameter, Formula.parse(formula));
    }

    /** The interaction is written as it is split, so that each order means the same to the oracle. */
    @ParameterizedTest
    @CsvSource({"true,1.2,0.5", "true,0.4,1.1", "true,-1,-0.25", "false,1.2,0.5", "false,0.3,0.9"})
    void everyOrderMatchesTheOracle(boolean conserving, double time, double rightTime) {
        Random random = new Random(3);
        String centred = "[%1$d^ %1$d %2$d^ %2$d] + -0.5 [%1$d^ %1$d] + -0.5 [%2$d^ %2$d] + 0.25 []";
        Operator free = conserving
                ? Operator.parse("-1 [0^ 2] + -1 [2^ 0] + -1 [1^ 3] + -1 [3^ 1] + 0.7 [0^ 0] + 0.7 [2^ 2]")
                : RandomProblems.majoranas(random, 4, 2, 8).times(0.4);
        Operator shaken = conserving
                ? Operator.parse("1j [0^ 2] + -1j [2^ 0] + [1^ 1]")
                : RandomProblems.majoranas(random, 4, 2, 3).times(0.4);
        Operator first = conserving
                ? Operator.parse(centred.formatted(0, 1))
                : RandomProblems.majoranas(random, 4, 4, 3).times(0.2);
        Operator second = conserving
                ? Operator.parse(centred.formatted(2, 3))
                : RandomProblems.majoranas(random, 4, 4, 2).times(0.2);
        Model model = DrivenModel.of(new OperatorModel(4, free, first, 1.3))
                .withEnvelope(Formula.parse("1 - step(abs(t) - 0.6) / 2"))
                .withDrive(new Drive(shaken, Formula.parse("sin(5 * t) + abs(t - 0.2)")))
                .withDrive(new Drive(second, Formula.parse("2 * cos(3 * t)")));
        DrivenOracle oracle = new DrivenOracle(4, 3)
                .with(free, _ -> 1, false)
                .with(shaken, t -> Math.sin(5 * t) + Math.abs(t - 0.2), false)
                .with(first, t -> Math.abs(t) >= 0.6 ? 0.65 : 1.3, true)
                .with(second, t -> 2 * Math.cos(3 * t), true);
        List<Integer> filled = List.of(0, 3);
        Operator density = Operator.parse("[0^ 0 1^ 1]");
        Operator hop = Operator.parse("[0^ 2]");
        Operator add = Operator.parse("[2^]");
        Operator remove = Operator.parse("[0]");
        Problem problem = Problem.of(model, new State.Occupied(filled))
                .observe("one", density)
                .observe("even", new Observable.TwoTime(density, hop, rightTime))
                .observe("greater", new Observable.TwoTime(remove, add, rightTime))
                .observe(
                        "lesser",
                        new Observable.Green(
                                Observable.Green.Kind.LESSER,
                                new Observable.Green.Modes(List.of(2), List.of(0)),
                                rightTime));
        Map<String, Complex[]> expected = Map.of(
                "one", oracle.orders(filled, density, time, ONE, 0),
                "even", oracle.orders(filled, density, time, hop, rightTime),
                "greater", oracle.orders(filled, remove, time, add, rightTime),
                "lesser", oracle.orders(filled, add.times(Operator.parse("1j []")), rightTime, remove, time));
        Settings settings =
                Settings.at(time).withExpansion(Expansion.PLAIN).withOrder(3).withSamples(16_384);
        for (Solver solver : List.of(
                SummedSolver.STANDARD,
                SummedSolver.STANDARD.on(new PfaffianPath()).with(RowField::new))) {
            for (Estimate found :
                    Runs.with(problem, settings, Backend.tuned(), solver).estimates()) {
                Complex[] orders = expected.get(found.observable().replaceFirst("\\..*", ""));
                for (Estimate.Order term : found.orders()) {
                    double exact = found.observable().endsWith(".im")
                            ? orders[term.order()].getImaginary()
                            : orders[term.order()].getReal();
                    assertEquals(exact, term.value(), 2 * term.statistical() + 3e-6, found.observable() + " " + term);
                    assertTrue(term.statistical() < 0.01, term.toString());
                }
                assertEquals(4, found.orders().size());
            }
        }
    }

    @Test
    void aConstantFormulaIsItsNumber() {
        LatticeModel plain =
                Model.hubbard(Lattice.square(3, 2), 1.5).withPhase(Math.PI / 4).withPotential(List.of(0.5));
        LatticeModel written = with(
                with(
                        with(plain.withPhase(0), LatticeModel.Parameter.INTERACTION, "3 / 2"),
                        LatticeModel.Parameter.PHASE,
                        "pi / 4"),
                LatticeModel.Parameter.POTENTIAL,
                "0.5");
        assertEquals(plain, written);
        Function<Model, List<Estimate>> run = model ->
                Runs.of(Problem.of(model, State.neel()).observe("n", Operator.parse("[0^ 0]")), Settings.at(0.7));
        assertEquals(run.apply(plain), run.apply(with(plain, LatticeModel.Parameter.HOPPING, "1 + 0 * t")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "INTERACTION|800 * exp(-(t - 0.6)^2 / 1e-6)", "INTERACTION|2 * step(t - 0.5) * x",
                        "POTENTIAL|150 * x * cos(200 * t)",
                "HOPPING|1000 * step(t - 0.4) * step(0.401 - t)", "FIELD|exp(-(x - 2 * t)^2)",
                        "NEIGHBOUR_INTERACTION|0.3 * sqrt(t)"
            })
    void hardDrivesMatchExact(LatticeModel.Parameter parameter, String formula) {
        LatticeModel model = with(Model.hubbard(Lattice.square(3), 1), parameter, formula);
        Runs.assertMatchesExact(
                Problem.of(model, State.neel()).observe("d", model.observables().doubleOccupancy(1)),
                Settings.at(0.3, 1));
    }

    /** This problem of the coverage sweep has a patch whose series is short from its middle and long from its edge. */
    @Test
    void aPatchIsShortEnoughFromItsEdges() {
        SweepCase drawn = SweepCase.draw(1441);
        Runs.assertMatchesExact(drawn.problem(), drawn.settings().withMaxSeconds(600));
    }

    @Test
    void aCurveKeepsItsErrorAcrossJumps() {
        LatticeModel model = with(
                Model.hubbard(Lattice.square(3), 1),
                LatticeModel.Parameter.INTERACTION,
                "2 * step(t - 0.5) - 3 * step(t - 1)");
        Problem problem = Problem.of(model, State.neel())
                .observe("d", model.observables().doubleOccupancy(1))
                .observe("g", new Observable.TwoTime(Operator.parse("[2]"), Operator.parse("[2^]"), 0.8));
        Runs.assertMatchesExact(
                problem,
                Settings.at(IntStream.rangeClosed(0, 90)
                                .mapToDouble(i -> i / 60.0)
                                .toArray())
                        .withError(2e-3));
    }

    /** The hopping starts late, so the first moments say nothing of the cone. */
    @Test
    void theLightConeAndTheShortcutsFollowADrive() {
        LatticeModel model = with(
                with(Model.hubbard(Lattice.square(60), 1), LatticeModel.Parameter.HOPPING, "1.5 * step(t - 0.4)"),
                LatticeModel.Parameter.INTERACTION,
                "1 + sin(4 * t)");
        Function<LatticeModel, Problem> posed = some -> Problem.of(some, State.neel())
                .observe("n", some.observables().density(some.lattice().sites() / 4 * 2, Observables.Spin.UP));
        Settings settings = Settings.at(1).withError(2e-4);
        Estimate exact = Runs.of(posed.apply(model.withSize(List.of(9))), settings.withMethod(Method.EXACT))
                .getFirst();
        for (SummedSolver.Dress dress : List.of(SummedSolver.Dress.NEVER, SummedSolver.Dress.WHERE_POSSIBLE)) {
            Estimate found = Runs.with(
                            posed.apply(model), settings, Backend.tuned(), SummedSolver.STANDARD.dressing(dress))
                    .estimates()
                    .getFirst();
            assertEquals(exact.value(), found.value(), 2 * found.error() + 1e-4, found.toString());
        }
    }

    @Test
    void dressedLegsAndWavesFollowADrive() {
        Function<Lattice, LatticeModel> driven = lattice ->
                with(Model.hubbard(lattice, 1.5), LatticeModel.Parameter.PHASE, "sin(4 * t) * step(t - 0.2)");
        LatticeModel torus = driven.apply(Lattice.square(6, 4).withPeriodic(List.of(true, true)));
        Settings settings = Settings.at(1).withOrder(3).withSamples(32_768).withError(1e-6);
        Problem problem =
                Problem.of(torus, State.neel()).observe("n", torus.observables().density(0, Observables.Spin.UP));
        Function<SummedSolver.Dress, Estimate> run =
                dress -> Runs.with(problem, settings, Backend.tuned(), SummedSolver.STANDARD.dressing(dress))
                        .estimates()
                        .getFirst();
        Estimate dressed = run.apply(SummedSolver.Dress.WHERE_POSSIBLE);
        Estimate plain = run.apply(SummedSolver.Dress.NEVER);
        assertNotEquals(plain.value(), dressed.value());
        assertEquals(plain.value(), dressed.value(), 2 * Math.hypot(plain.statistical(), dressed.statistical()));

        Problem momenta = Problem.of(driven.apply(Lattice.square(6).withPeriodic(List.of(true))), State.ground());
        for (int n = 0; n < 6; n++)
            momenta = momenta.observe("k" + n, new Observable.Momentum(List.of(n * Math.PI / 3), Observables.Spin.UP));
        Runs.assertMatchesExact(momenta, Settings.at(0.8));
    }

    @Test
    void theCurrentAndTheEnergyAreThoseOfEachTime() {
        LatticeModel model = with(Model.tV(Lattice.square(4), 1), LatticeModel.Parameter.PHASE, "sin(3 * t)");
        Problem problem = Problem.of(model, State.neel())
                .observe("n", model.observables().density(3, Observables.Spin.BOTH))
                .observe("in", new Observable.Current(2, 3, Observables.Spin.BOTH))
                .observe("back", new Observable.Current(3, 2, Observables.Spin.BOTH))
                .observe("first", new Observable.Current(0, 1, Observables.Spin.BOTH))
                .observe("second", new Observable.Current(1, 2, Observables.Spin.BOTH))
                .observe("E", new Observable.Energy(1));
        Result found =
                Ettore.prepare(problem).run(Settings.at(0.4999, 0.5, 0.5001).withMethod(Method.EXACT));
        ToDoubleFunction<String> slope = name -> (found.estimate(name, 0.5001).value()
                        - found.estimate(name, 0.4999).value())
                / 2e-4;
        ToDoubleFunction<String> now = name -> found.estimate(name, 0.5).value();
        assertEquals(slope.applyAsDouble("n"), now.applyAsDouble("in"), 1e-6);
        assertEquals(-now.applyAsDouble("in"), now.applyAsDouble("back"), 1e-12);
        // Joule's law, with the field −dφ/dt.
        assertEquals(
                -3
                        * Math.cos(1.5)
                        * Stream.of("first", "second", "in").mapToDouble(now).sum(),
                slope.applyAsDouble("E"),
                1e-6);
    }

    @Test
    void sweepsAndDisorderTakeDrivesAndTwoTimes() {
        LatticeModel model = with(Model.hubbard(Lattice.square(3), 1), LatticeModel.Parameter.INTERACTION, "sin(2 * t)")
                .withDisorder(0.05, 1);
        Problem problem = Problem.of(model, State.neel())
                .observe("g", new Observable.TwoTime(Operator.parse("[2]"), Operator.parse("[0^]"), 0.3));
        Runs.assertMatchesExact(problem, Settings.at(0.9).withCouplings(List.of(0.5, -1.0)));
        Runs.assertMatchesExact(problem, Settings.at(0.9).withRealizations(8).withError(0.02));
    }

    @Test
    void aMethodThatCannotSaysSoByName() {
        Simulation driven = Ettore.prepare(Problem.of(
                        with(Model.tV(Lattice.square(4), 1), LatticeModel.Parameter.PHASE, "t"), State.neel())
                .observe("n", Operator.parse("[0^ 0]")));
        Simulation twoTimes = Ettore.prepare(Problem.of(Model.tV(Lattice.square(4), 1), State.neel())
                .observe("g", new Observable.TwoTime(ONE, ONE, 0)));
        for (Simulation simulation : List.of(driven, twoTimes)) {
            Map.<String, Runnable>of(
                            "monomial", () -> simulation.run(Settings.at(1).withMethod(Method.MONOMIAL)),
                            "propagation", () -> simulation.run(Settings.at(1).withMethod(Method.PROPAGATION)),
                            "certificates", () -> simulation.certify(Settings.at(1)),
                            "evolved operator", () -> simulation.evolve(Settings.at(1)))
                    .forEach((name, call) -> assertTrue(assertThrows(ProblemException.class, call::run)
                            .reason()
                            .contains(name)));
        }
    }
}
