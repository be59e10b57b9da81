package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.problem.Drive;
import dev.ettore.problem.DrivenModel;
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
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpectrumTest {
    private static final double STEP = 0.25;
    private static final List<Double> FREQUENCIES =
            IntStream.rangeClosed(-60, 60).mapToObj(i -> i * STEP).toList();

    private static Observable.Spectrum spectrum(Observable.Green.Kind kind, Observable.Green.Ends ends, double window) {
        return new Observable.Spectrum(kind, ends, FREQUENCIES, window);
    }

    @Test
    void aFreeLevelGivesTheWindowsPeakOnTheBand() {
        double window = 7;
        List<Double> k = List.of(Math.PI / 2, Math.PI / 4);
        double level = -2 * Math.cos(k.getLast()) + 0.5;
        Problem problem = Problem.of(
                Model.hubbard(Lattice.square(8, 8).withPeriodic(List.of(true, true)), 0)
                        .withPotential(List.of(0.5)),
                State.thermal(1));
        for (Observable.Green.Kind kind : Observable.Green.Kind.values()) {
            double filled = 1 / (1 + Math.exp(level));
            double weight = kind == Observable.Green.Kind.RETARDED
                    ? 1
                    : kind == Observable.Green.Kind.LESSER ? filled : 1 - filled;
            List<Estimate> found = Runs.of(
                    problem.observe("A", spectrum(kind, new Observable.Momentum(k, Observables.Spin.UP), window)),
                    Settings.at(0.5).withError(1e-5));
            for (int f = 0; f < found.size(); f++) {
                double x = (FREQUENCIES.get(f) - level) * window;
                assertTrue(found.get(f).converged(), found.get(f).toString());
                assertEquals(
                        weight * window / (2 * Math.PI) * Math.sin(x) / x / (1 - x * x / Math.PI / Math.PI),
                        found.get(f).value(),
                        found.get(f).error() + 1e-10);
            }
        }
    }

    @Test
    void anInteractingSpectrumMatchesExactAndItsSumRules() {
        LatticeModel ring = Model.hubbard(Lattice.square(4).withPeriodic(List.of(true)), 1.2);
        Problem problem = Problem.of(ring, State.ground().withChemicalPotential(-1))
                .observe(
                        "A",
                        spectrum(
                                Observable.Green.Kind.RETARDED,
                                new Observable.Momentum(List.of(Math.PI / 2), Observables.Spin.UP),
                                1.5));
        Runs.assertMatchesExact(problem, Settings.at(0.2).withError(3e-3));
        List<Estimate> found = Runs.of(problem, Settings.at(0).withError(1e-3));
        double error = STEP * found.stream().mapToDouble(Estimate::error).sum();
        assertEquals(1, STEP * found.stream().mapToDouble(Estimate::value).sum(), error);
        // The first moment is the level with its Hartree shift, here U / 4.
        assertEquals(
                0.3,
                STEP
                        * IntStream.range(0, found.size())
                                .mapToDouble(
                                        f -> FREQUENCIES.get(f) * found.get(f).value())
                                .sum(),
                0.02);
    }

    @Test
    void aJumpInsideTheWindowIsCovered() {
        Model level = DrivenModel.of(new OperatorModel(1, Operator.ZERO, Operator.ZERO, 0))
                .withDrive(new Drive(Operator.parse("[0^ 0]"), Formula.parse("3 * step(t - 0.7)")));
        Problem problem = Problem.of(level, State.neel())
                .observe(
                        "A",
                        spectrum(
                                Observable.Green.Kind.RETARDED, new Observable.Green.Modes(List.of(0), List.of(0)), 2));
        List<Estimate> found = Runs.of(problem, Settings.at(0).withError(0.01));
        for (int f = 0; f < found.size(); f++) {
            double frequency = FREQUENCIES.get(f);
            double exact = IntStream.range(0, 20_000)
                    .mapToDouble(i -> (i + 0.5) * 1e-4)
                    .map(t -> 1e-4
                            / Math.PI
                            * Math.pow(Math.cos(Math.PI * t / 4), 2)
                            * Math.cos(frequency * t - 3 * Math.max(0, t - 0.7)))
                    .sum();
            assertEquals(exact, found.get(f).value(), found.get(f).error());
        }
    }

    @Test
    void timesOutOfReachEnterTheError() {
        LatticeModel dimer = Model.hubbard(Lattice.square(2), 4);
        Problem problem = Problem.of(dimer, State.neel())
                .observe(
                        "A",
                        spectrum(
                                Observable.Green.Kind.RETARDED, new Observable.Green.Modes(List.of(0), List.of(0)), 6));
        List<Estimate> exact = Runs.of(problem, Settings.at(0).withMethod(Method.EXACT));
        List<Estimate> found = Runs.of(problem, Settings.at(0).withOrder(4).withSamples(512));
        for (int f = 0; f < found.size(); f++) {
            assertFalse(found.get(f).converged());
            assertEquals(
                    exact.get(f).value(), found.get(f).value(), found.get(f).error());
        }
    }
}
