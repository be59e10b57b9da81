package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.lattice.drive.Signal;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Schedules of very many points and lists of very many frequencies, against the same taken one by one. */
class DenseInputTest {
    @ParameterizedTest
    @CsvSource({"smooth, 1e-16", "smooth, 1e-4", "slow, 1e-4", "slow, 1e-5", "corner, 1e-6", "corner, 1e-16"})
    void aDenseScheduleIsTheCurveThatItSamples(String shape, double rounding) {
        List<Double> times =
                IntStream.range(0, 4000).mapToObj(i -> i / 3000.0 - 0.2).toList();
        Formula schedule = Formula.schedule(
                times,
                times.stream()
                        .map(t -> shape.equals("smooth")
                                ? Math.sin(9 * t)
                                : shape.equals("slow") ? 0.3 * t : Math.abs(t - 0.4321))
                        .map(value -> rounding * Math.rint(value / rounding))
                        .toList());
        assertTrue(new Timeline(List.of(new Signal("phase", schedule.expression())), new Span(-0.2, 1), Deadline.none())
                        .pieces()
                < 60);
        LatticeModel model =
                Model.tV(Lattice.square(3).withPeriodic(List.of(true)), 0).with(LatticeModel.Parameter.PHASE, schedule);
        Problem problem = Problem.of(model, State.neel()).observe("hop", Operator.parse("[0^ 1]"));
        Settings settings = Settings.at(-0.2, 0.37, 1).withError(1e-4);
        Runs.assertMatchesExact(problem, settings);
    }

    /** The energy's norm is large, so the curve must keep far closer to the points than for a density. */
    @Test
    void itIsFollowedAsCloselyAsTheTargetNeeds() {
        List<Double> times =
                IntStream.rangeClosed(0, 400).mapToObj(i -> i / 60.0).toList();
        Formula pulse = Formula.schedule(
                times,
                times.stream()
                        .map(t -> Math.sin(3 * t) * Math.exp(-Math.pow(t - 3, 2)))
                        .toList());
        Runs.assertMatchesExact(
                Problem.of(Model.tV(Lattice.square(8), 0).with(LatticeModel.Parameter.PHASE, pulse), State.ground())
                        .observe("E", new Observable.Energy(1)),
                Settings.at(6));
    }

    @Test
    void denseFrequenciesAreThoseOfASparseList() {
        Function<List<Double>, Result> run =
                frequencies -> Ettore.prepare(Problem.of(Model.hubbard(Lattice.square(3), 1), State.neel())
                                .observe(
                                        "A",
                                        new Observable.Spectrum(
                                                Observable.Green.Kind.RETARDED,
                                                new Observable.Green.Modes(List.of(0), List.of(0)),
                                                frequencies,
                                                6)))
                        .run(Settings.at(0.2).withMethod(Method.EXACT));
        Result dense =
                run.apply(IntStream.range(0, 2048).mapToObj(i -> 4 - i / 256.0).toList());
        for (Estimate sparse :
                run.apply(List.of(-3.75, -1.1875, 0.0, 0.3125, 4.0)).estimates())
            assertEquals(
                    sparse.value(), dense.estimate(sparse.observable(), 0.2).value(), 1e-11);
    }
}
