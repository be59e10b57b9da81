package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InfiniteTest {
    private static Lattice endless(Lattice cell) {
        return cell.withInfinite(Collections.nCopies(cell.size().size(), true));
    }

    private static Lattice closed(Lattice open) {
        return open.withPeriodic(Collections.nCopies(open.size().size(), true));
    }

    private static void assertAgree(List<Estimate> expected, List<Estimate> found, double slack) {
        assertEquals(expected.size(), found.size());
        for (int i = 0; i < found.size(); i++) {
            assertTrue(found.get(i).converged(), found.get(i).toString());
            assertEquals(
                    expected.get(i).value(),
                    found.get(i).value(),
                    1.5 * (expected.get(i).error() + found.get(i).error()) + slack,
                    found.get(i).toString());
        }
    }

    /** From TeNPy's infinite TEBD, to five digits. */
    @Test
    void theChainMeetsMatrixProductStates() {
        LatticeModel chain = Model.hubbard(endless(Lattice.square(1)), 1);
        int site = chain.lattice().site(-6);
        Problem problem = Problem.of(chain, State.neel())
                .observe("n", chain.observables().density(site, Observables.Spin.UP))
                .observe("d", chain.observables().doubleOccupancy(site));
        double[] known = {0.61879, 0.23258, 0.32515, 0.20128, 0.54572, 0.23051, 0.56802, 0.22907};
        List<Estimate> found = Runs.of(problem, Settings.at(0.5, 1, 1.5, 2).withError(4e-4));
        for (int i = 0; i < known.length; i++)
            assertEquals(known[i], found.get(i).value(), 2 * found.get(i).error() + 1e-5);
    }

    @Test
    void groundStatesHaveTheirTextbookEnergies() {
        Map.of(
                        Problem.of(
                                        Model.tV(endless(Lattice.square(1)), 0),
                                        State.ground().withFilling(1.0 / 3)),
                                -Math.sqrt(3) / Math.PI,
                        Problem.of(Model.hubbard(endless(Lattice.square(1, 1)), 0), State.ground()),
                                -16 / Math.PI / Math.PI,
                        Problem.of(Model.tV(endless(Lattice.honeycomb(1, 1)), 0), State.ground()), -0.78729862,
                        // The critical Ising chain, with half of the potential as its constant.
                        Problem.of(
                                        Model.kitaev(endless(Lattice.square(1)), 1, 0)
                                                .withPotential(List.of(2.0)),
                                        State.ground()),
                                1 - 4 / Math.PI,
                        // Two thirds of the kagome lattice's levels lie below its flat band, and all levels add up to
                        // 0.
                        Problem.of(
                                        Model.tV(endless(Lattice.kagome(1, 1)), 0),
                                        State.ground().withFilling(2.0 / 3)),
                                -2.0 / 3)
                .forEach((problem, energy) -> {
                    Estimate found = Runs.of(
                                    problem.observe("E", new Observable.Energy(1)),
                                    Settings.at(0).withError(5e-3))
                            .getFirst();
                    assertTrue(found.converged(), found.toString());
                    assertEquals(energy, found.value(), found.error() + 1e-8, problem.toString());
                });
    }

    /** At these temperatures a ring of 24 cells is as good as infinite. */
    @Test
    void itAgreesWithALargeRing() {
        List<Function<Lattice, Problem>> problems = List.of(
                lattice -> Problem.of(
                        Model.hubbard(lattice, 1),
                        State.thermal(1.5)
                                .of(Model.hubbard(lattice, 0)
                                        .with(LatticeModel.Parameter.FIELD, Formula.parse("0.8 * cos(pi * x)")))),
                lattice -> Problem.of(
                        Model.kitaev(lattice, 0.6, 0.4),
                        State.thermal(1.5).of(Model.kitaev(lattice, 1, 0).withPotential(List.of(1.0)))),
                lattice -> Problem.of(
                        Model.tV(lattice, 0.5).with(LatticeModel.Parameter.PHASE, Formula.parse("sin(3 * t)")),
                        State.thermal(1.5).withFilling(0.3)));
        for (Function<Lattice, Problem> bare : problems) {
            Function<Lattice, List<Estimate>> run = lattice -> {
                Problem problem = bare.apply(lattice);
                Observables named = ((LatticeModel) problem.model()).observables();
                Observables.Spin both = Observables.Spin.BOTH;
                return Runs.of(
                        problem.observe("across", named.correlation(lattice.sites() - 1, 1, both))
                                .observe(
                                        "connected",
                                        new Observable.Connected(named.density(0, both), named.density(1, both)))
                                .observe("k", new Observable.Momentum(List.of(Math.PI / 3), both))
                                .observe(
                                        "G",
                                        new Observable.Green(
                                                Observable.Green.Kind.GREATER,
                                                new Observable.Momentum(List.of(Math.PI / 2), both),
                                                0.2))
                                .observe("imbalance", new Observable.Imbalance(both))
                                .observe("N", new Observable.MeanDensity(both, 1))
                                .observe(
                                        "E",
                                        new Observable.Energy(lattice.infinite().getFirst() ? 1 : 1.0 / 24)),
                        Settings.at(0.7).withError(4e-3));
            };
            assertAgree(run.apply(closed(Lattice.square(24))), run.apply(endless(Lattice.square(1))), 1e-5);
        }
    }

    @Test
    void stripsFluxAndImpuritiesAgreeWithFiniteOnes() {
        Function<Lattice, List<Estimate>> run = lattice -> {
            LatticeModel clean = Model.tV(lattice, 0).with(LatticeModel.Parameter.FLUX, Formula.parse("2 * pi / 3"));
            LatticeModel model = clean.withInteraction(0.3)
                    .with(LatticeModel.Parameter.POTENTIAL, Formula.parse("2 * step(0.5 - abs(x))"));
            return Runs.of(
                    Problem.of(
                                    model,
                                    State.thermal(1).withChemicalPotential(0.4).of(clean))
                            .observe("n", model.observables().density(0, Observables.Spin.BOTH))
                            .observe("j", model.observables().current(0, 1, Observables.Spin.BOTH)),
                    Settings.at(0.6));
        };
        assertAgree(
                run.apply(Lattice.square(30, 2).withPeriodic(List.of(true, false))),
                run.apply(Lattice.square(1, 2).withInfinite(List.of(true, false))),
                1e-6);
    }

    @Test
    void aLargeRingHasItsOwnShellsAndNoLimitOnModes() {
        LatticeModel ring = Model.tV(closed(Lattice.square(10_002)), 0);
        Problem problem = Problem.of(ring, State.ground().withParticles(5001))
                .observe("hop", ring.observables().correlation(10_001, 0, Observables.Spin.BOTH));
        assertEquals(
                1 / (10_002 * Math.sin(Math.PI / 10_002)),
                Runs.of(problem, Settings.at(1)).getFirst().value(),
                1e-10);
    }

    /** A torus that is sized for a rough target must own up to its error. Without interaction nothing else is in the bar. */
    @Test
    void aSmallTorusCoversItsError() {
        Random random = new Random(5);
        for (int trial = 0; trial < 12; trial++) {
            LatticeModel model = Model.tV(endless(trial % 3 == 0 ? Lattice.square(1, 1) : Lattice.square(1)), 0)
                    .withNextHopping(random.nextDouble(0.3));
            State state = trial % 4 == 1
                    ? State.neel()
                    : State.ground()
                            .withChemicalPotential(random.nextDouble(-1, 1))
                            .of(model.with(
                                    LatticeModel.Parameter.POTENTIAL, Formula.parse(trial % 2 + " * cos(pi * x)")));
            Problem problem = Problem.of(model, state)
                    .observe("G", new Observable.TwoTime(Operator.parse("[1^]"), Operator.parse("[0]"), 0))
                    .observe("n", Operator.parse("[0^ 0]"));
            if (trial % 4 == 1)
                problem = problem.observe(
                        "k",
                        new Observable.Momentum(
                                Collections.nCopies(model.lattice().size().size(), Math.PI / 2),
                                Observables.Spin.BOTH));
            Settings settings = Settings.at(random.nextDouble(0.5, 2));
            List<Estimate> fine = Runs.of(problem, settings.withError(1e-3));
            List<Estimate> rough = Runs.of(problem, settings.withError(0.3));
            for (int i = 0; i < fine.size(); i++)
                assertEquals(
                        fine.get(i).value(),
                        rough.get(i).value(),
                        rough.get(i).error() + fine.get(i).error());
        }
    }

    @Test
    void theStructureFactorOfAFermiSeaRisesLinearly() {
        Problem problem = Problem.of(Model.tV(endless(Lattice.square(1)), 0), State.ground())
                .observe("S", new Observable.StructureFactor(List.of(Math.PI / 2), false, true));
        Estimate found = Runs.of(problem, Settings.at(0).withError(0.02)).getFirst();
        assertTrue(found.converged(), found.toString());
        assertEquals(0.25, found.value(), found.error());
    }

    @Test
    void aStructureFactorIsTheSumOfItsCorrelations() {
        for (Lattice lattice : List.of(Lattice.square(4), closed(Lattice.square(4)))) {
            LatticeModel model = Model.hubbard(lattice, 1);
            for (int choice = 0; choice < 16; choice++) {
                double k = new double[] {0, Math.PI / 2, Math.PI, 0.7}[choice % 4];
                boolean magnetic = (choice & 4) != 0;
                boolean connected = (choice & 8) != 0;
                IntFunction<Operator> local = site -> magnetic
                        ? model.observables().magnetisation(site)
                        : model.observables().density(site, Observables.Spin.BOTH);
                Problem problem = Problem.of(model, State.neel())
                        .observe("S", new Observable.StructureFactor(List.of(k), magnetic, connected));
                for (int i = 0; i < 4; i++) problem = problem.observe("a" + i, local.apply(i));
                for (int pair = 0; pair < 16; pair++)
                    problem = problem.observe("p" + pair, local.apply(pair / 4).times(local.apply(pair % 4)));
                double[] found = Runs.of(problem, Settings.at(0.6).withMethod(Method.EXACT)).stream()
                        .mapToDouble(Estimate::value)
                        .toArray();
                double sum = IntStream.range(0, 16)
                        .mapToDouble(pair -> Math.cos(k * (Math.floorDiv(pair, 4) - pair % 4))
                                * (found[5 + pair] - (connected ? found[1 + pair / 4] * found[1 + pair % 4] : 0))
                                / 4)
                        .sum();
                assertEquals(sum, found[0], 1e-9, lattice + " " + choice);
            }
        }
    }

    @Test
    void whatDoesNotRepeatIsRefused() {
        for (String potential : List.of("1e-6 * x^2", "step(x - 100000)", "cos(x)")) {
            LatticeModel model = Model.tV(endless(Lattice.square(1)), 0)
                    .with(LatticeModel.Parameter.POTENTIAL, Formula.parse(potential));
            Problem sea = Problem.of(model, State.ground()).observe("n", Operator.parse("[0^ 0]"));
            Problem energy = Problem.of(model, State.neel()).observe("E", new Observable.Energy(1));
            for (Problem problem : List.of(sea, energy))
                assertTrue(assertThrows(ProblemException.class, () -> Runs.of(problem, Settings.at(1)))
                        .reason()
                        .contains("repeat"));
        }
    }
}
