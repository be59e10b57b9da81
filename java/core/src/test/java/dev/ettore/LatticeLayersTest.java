package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.formula.Expression;
import dev.ettore.formula.Interval;
import dev.ettore.formula.Operation;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.method.summed.SummedSolver;
import dev.ettore.method.tightbinding.BlochSolver;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.LatticeModel.Parameter;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Observables.Spin;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.model.Description;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The layers around the series, on lattices that are too large to write out: periods, fillings, tails, and the motion by wave number. */
class LatticeLayersTest {
    private static Lattice endless(Lattice cell) {
        return cell.withInfinite(Collections.nCopies(cell.size().size(), true));
    }

    private static void assertCovers(double exact, Problem problem, Settings settings) {
        Estimate found = Runs.of(problem, settings).getFirst();
        assertTrue(found.converged(), found.toString());
        assertEquals(exact, found.value(), found.error() + 1e-9, found.toString());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "cos(pi * (x + y))|2|2|2|2",
                "(-1)^x * t|2|1|1|1",
                "abs(cos(pi * x / 3)) + step(sin(2 * pi * y / 5 + 0.1))|3|5|3|5",
                "cos(pi * x * y)|2|2|2|2",
                "step(cos(pi * x / 2)) + step(sin(pi * y))|4|1|4|1",
                "cos(pi * abs(x))|2|1|2|1",
                "cos(pi * x) + 0.1 * (x^2 + y^2) * step(t - 1)|0|0|2|1",
                "exp(-(t - 8)^2 / 2) * (x + y)|0|0|1|1",
                "step(t - 1 - abs(x) - abs(y))|0|0|1|1",
                "cos(pi * x) + step(0.5 - abs(x - 1234) - abs(y + 777))|0|0|0|0",
                "1e-6 * exp(-(x - 1500)^2 - (y - 900)^2)|0|0|0|0",
                "cos(pi * x) * step(0.5 - abs(y - 2001))|2|0|2|0",
                "step(x - 10000)|0|1|0|1",
                "cos(3.1416 * x)|0|1|0|1"
            })
    void aPeriodIsProvedOrCheckedEverywhere(String potential, int x, int y, int xAtFirst, int yAtFirst) {
        LatticeModel model =
                Model.tV(endless(Lattice.square(1, 1)), 0).with(Parameter.POTENTIAL, Formula.parse(potential));
        assertArrayEquals(new int[] {x, y}, Periods.of(Description.of(model)));
        assertArrayEquals(new int[] {xAtFirst, yAtFirst}, Periods.ofState(Description.of(model)));
    }

    @Test
    void anIntervalHoldsEveryValueOfItsFormula() {
        Random random = new Random(3);
        List<Operation> operations = List.of(Operation.values());
        for (int trial = 0; trial < 2000; trial++) {
            List<Expression> parts =
                    new ArrayList<>(List.of(Expression.Variable.T, new Expression.Constant(random.nextInt(-3, 4))));
            for (int step = 0; step < 4; step++)
                parts.add(SweepCase.oneOf(random, operations)
                        .of(SweepCase.oneOf(random, parts), SweepCase.oneOf(random, parts)));
            double low = random.nextDouble(-3, 3);
            Interval range = Interval.of(parts.getLast(), _ -> new Interval(low, low + 2));
            double value = parts.getLast().at(low + random.nextDouble(2));
            assertFalse(value < range.low() || value > range.high(), parts.getLast() + " " + range + " " + value);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3, 4, 5})
    void theSweepsLatticesMeetTheirClosedForms(long seed) {
        Stream.<Function<Random, SweepCase>>of(
                        LatticeCases::correlation, LatticeCases::momentum, LatticeCases::structureFactor)
                .map(draw -> draw.apply(new Random(RandomStream.derive(7, seed))))
                .forEach(drawn -> assertCovers(drawn.exact().apply(List.of())[0], drawn.problem(), drawn.settings()));
    }

    /** A staggered potential mixes k with k + π, whose occupation must be as sharp as that of k. */
    @ParameterizedTest
    @EnumSource(names = {"SUMMED", "KINETIC"})
    void aMomentumFeelsThoseThatScatterIntoIt(Method method) {
        LatticeModel clean = Model.tV(endless(Lattice.square(1)), 0);
        Problem problem = Problem.of(
                        clean.with(Parameter.POTENTIAL, Formula.parse("0.8 * cos(pi * x)")),
                        State.ground().withChemicalPotential(0.5).of(clean))
                .observe("k", new Observable.Momentum(List.of(0.375 * Math.PI), Spin.BOTH));
        Estimate found = Runs.of(problem, Settings.at(1).withMethod(method)).getFirst();
        assertEquals(0.5823074316, found.value(), Math.min(1e-4, found.error()), found.toString());
    }

    /** Both seas are shallower than 1e-7 of the bandwidth. */
    @ParameterizedTest
    @CsvSource({"0, 1e-4", "-0.25, 0.01"})
    void theBottomOfAShallowSeaIsFull(double nextHopping, double filling) {
        assertCovers(
                1,
                Problem.of(
                                Model.tV(endless(Lattice.square(1)), 0).withNextHopping(nextHopping),
                                State.ground().withFilling(filling))
                        .observe("k", new Observable.Momentum(List.of(0.0), Spin.BOTH)),
                Settings.at(0));
    }

    @Test
    void aStepOfACosineIsTheSameInEveryPeriod() {
        LatticeModel model = Model.tV(endless(Lattice.square(1)), 0)
                .with(Parameter.POTENTIAL, Formula.parse("2 * step(cos(pi * x / 2))"));
        for (int x = -50; x < 50; x++)
            assertEquals(
                    Math.floorMod(x, 4) == 2 ? 0 : 2,
                    model.potential(model.lattice().site(7001 * 4 + x), 0));
    }

    /** At this filling the Fermi level is at the van Hove point, to more digits than a grid in three dimensions can tell. */
    @Test
    void aMomentumThatTheChemicalPotentialCannotPlaceIsNotConverged() {
        Problem problem = Problem.of(
                        Model.tV(endless(Lattice.square(1, 1, 1)), 0),
                        State.ground().withFilling(0.21338))
                .observe("near", new Observable.Momentum(List.of(Math.PI, 0.0, 0.0), Spin.BOTH))
                .observe("far", new Observable.Momentum(List.of(0.0, 0.0, 0.0), Spin.BOTH));
        List<Estimate> found = Runs.of(problem, Settings.at(0).withError(0.1));
        assertTrue(
                found.getFirst().reason().contains("chemical potential"),
                found.getFirst().toString());
        assertTrue(
                found.getLast().converged() && Math.abs(found.getLast().value() - 1) < 1e-6,
                found.getLast().toString());
    }

    /** The phase moves the top of the lower band to a momentum between those of the grids. */
    @Test
    void aFilledBandIsFullBetweenTheGridsMomenta() {
        Lattice dimers = Lattice.of(
                List.of(1),
                2,
                List.of(
                        new Lattice.Bond(Lattice.Role.NEAREST, 0, 1, 0, 0, 0, 1, 0),
                        new Lattice.Bond(Lattice.Role.NEAREST, 1, 0, 1, 0, 0, 0.2, 0)));
        assertCovers(
                1,
                Problem.of(
                                Model.tV(endless(dimers), 0).withPhase(Math.PI / 16),
                                State.ground().withFilling(0.5))
                        .observe("k", new Observable.Momentum(List.of(17 * Math.PI / 16), Spin.BOTH)),
                Settings.at(0));
    }

    @Test
    void longHopsByWaveNumberAgreeWithTheTorus() {
        Random random = new Random(2);
        List<Lattice.Bond> bonds = IntStream.range(0, 28)
                .mapToObj(i -> new Lattice.Bond(
                        Lattice.Role.FIXED,
                        i % 2,
                        i / 2 % 2,
                        1 + i / 4,
                        0,
                        0,
                        Math.exp(-i / 4.0) * random.nextDouble(-1, 1),
                        Math.exp(-i / 4.0) * random.nextDouble(-1, 1)))
                .toList();
        LatticeModel clean = Model.hubbard(endless(Lattice.of(List.of(1), 2, bonds)), 0);
        LatticeModel model = clean.with(Parameter.PHASE, Formula.parse("0.4 * sin(3 * t)"))
                .with(Parameter.FIELD, Formula.parse("0.5 * cos(pi * x)"));
        Observables named = model.observables();
        Problem problem = Problem.of(model, State.thermal(3).of(clean).withFilling(0.7))
                .observe(
                        "hop",
                        named.correlation(
                                model.lattice().site(-1, 1), model.lattice().site(2, 0), Spin.UP))
                .observe("d", named.doubleOccupancy(1))
                .observe("j", new Observable.Current(0, 3, Spin.DOWN))
                .observe("E", new Observable.Energy(1));
        Settings settings = Settings.at(0.8, -0.5, 0, 0.3).withError(1e-3);
        assertTrue(BlochSolver.takes(problem, settings));
        List<Estimate> found = Runs.of(problem, settings);
        List<Estimate> twin = Runs.with(problem, settings, Backend.tuned(), SummedSolver.STANDARD)
                .estimates();
        for (int i = 0; i < twin.size(); i++) {
            assertTrue(found.get(i).converged() && twin.get(i).converged(), found.get(i) + " " + twin.get(i));
            assertEquals(
                    twin.get(i).value(),
                    found.get(i).value(),
                    found.get(i).error() + twin.get(i).error(),
                    found.get(i).toString());
        }
    }
}
