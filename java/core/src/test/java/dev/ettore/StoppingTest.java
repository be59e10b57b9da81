package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.engine.Engine;
import dev.ettore.method.Execution;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.series.SeriesProblem;
import dev.ettore.method.series.SeriesSolver;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Monitor;
import dev.ettore.result.Result;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs that are stopped at every stage, by a count of their looks at the clock. */
class StoppingTest {
    private static Result stoppedAfter(long looks, Problem problem, Settings settings) {
        AtomicLong left = new AtomicLong(looks);
        Monitor monitor = new Monitor() {
            @Override
            public boolean cancelled() {
                return left.decrementAndGet() < 0;
            }
        };
        return new Engine(problem).run(settings, Execution.local(settings, monitor));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void everyStopGivesEveryRowWithAnHonestBarInRange(Method method) {
        LatticeModel model = Model.tV(Lattice.square(4), 0.2).withDisorder(1, 3);
        Problem problem = Problem.of(model, State.thermal(1).of(model.withPotential(List.of(1.0, 0.0, 0.0, -1.0))))
                .observe("n", Operator.parse("[1^ 1]"));
        Settings settings = Settings.at(
                        IntStream.range(0, 30).mapToDouble(i -> 0.03 * i).toArray())
                .withMethod(method)
                .withError(5e-3);
        List<Estimate> exact = Runs.of(problem, settings.withMethod(Method.EXACT));
        Result result;
        long looks = 0;
        do {
            result = stoppedAfter(looks, problem, settings);
            assertEquals(exact.size(), result.estimates().size());
            for (int i = 0; i < exact.size(); i++) {
                Estimate e = result.estimates().get(i);
                assertEquals(exact.get(i).value(), e.value(), 2 * e.error() + 1e-9, looks + " " + e);
                assertTrue(
                        e.converged()
                                || (e.value() >= 0
                                        && e.value() <= 1
                                        && e.error() <= Math.max(e.value(), 1 - e.value()) + 1e-12),
                        e.toString());
                // Only a result that says so may stand in the middle of its range, with a bar over all of it.
                assertEquals(e.value() == 0.5 && e.error() == 0.5, !e.known(), e.toString());
                assertTrue(e.converged() || e.reason().contains("stopped"), e.toString());
            }
            Result averaged = stoppedAfter(
                    looks,
                    problem,
                    settings.withTimes(List.of(0.3)).withRealizations(3).withError(0.5));
            assertEquals(1, averaged.estimates().size());
            looks += 1 + looks / 2;
        } while (!result.converged());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void exactKeepsTheTimesThatItFinished(boolean mixed) {
        Problem problem = Problem.of(Model.hubbard(Lattice.square(3), 1), mixed ? State.thermal(1) : State.neel())
                .observe("d", Operator.parse("[0^ 0 1^ 1]"));
        Settings settings = Settings.at(0.1, 5000, -0.2).withMethod(Method.EXACT);
        List<Estimate> found = stoppedAfter(10_000, problem, settings).estimates();
        List<Estimate> early = Runs.of(problem, settings.withTimes(List.of(0.1, -0.2)));
        assertEquals(
                List.of(true, false, true),
                found.stream().map(Estimate::converged).toList());
        assertEquals(early.getFirst().value(), found.getFirst().value(), 1e-12);
        assertEquals(early.getLast().value(), found.getLast().value(), 1e-12);
    }

    @Test
    void certificatesKeepToTheLimit() {
        Simulation simulation = Ettore.prepare(Runs.hubbard(0.1, 6));
        assertEquals(1, simulation.certify(Settings.at(0.1)).size());
        assertEquals(List.of(), simulation.certify(Settings.at(0.1).withMaxSeconds(1e-9)));
    }

    @Test
    void workThatCannotLookAtTheClockIsLeftBehind() {
        CountDownLatch started = new CountDownLatch(1);
        Semaphore released = new Semaphore(0);
        Deadline deadline = new Deadline(600, () -> started.getCount() == 0);
        assertThrows(
                CancellationException.class,
                () -> deadline.await(() -> {
                    started.countDown();
                    released.acquireUninterruptibly();
                    return "late";
                }));
        released.release();
    }

    @Test
    void tablesThatStallLeaveEveryRowWithNoValue() {
        CountDownLatch started = new CountDownLatch(1);
        Semaphore released = new Semaphore(0);
        SeriesSolver stalling = new SeriesSolver() {
            @Override
            public void check(Problem problem, Settings settings) {}

            @Override
            public Set<String> settingsUsed(Settings settings) {
                return Set.of();
            }

            @Override
            public Estimator estimator(SeriesProblem problem, Resources resources) {
                started.countDown();
                released.acquireUninterruptibly();
                throw new CancellationException();
            }
        };
        Execution execution = Execution.silent(new Ledger(), new Deadline(600, () -> started.getCount() == 0));
        Result result =
                new Engine(Runs.hubbard(0.1, 6), Backend.tuned(), _ -> stalling).run(Settings.at(0.5, 1), execution);
        released.release();
        assertEquals(
                List.of(false, false),
                result.estimates().stream().map(Estimate::known).toList());
    }

    @Test
    void whatIsNotKnownSpansTheSpectrum() {
        LatticeModel model = Model.hubbard(Lattice.square(6, 6), 1);
        Observables named = new Observables(model);
        Problem problem = Problem.of(model, State.neel())
                .observe("n(k)", named.momentum(List.of(0.3, 1.0), Observables.Spin.BOTH))
                .observe("double", named.doubleOccupancy(3))
                .observe("current", named.current(0, 1, Observables.Spin.UP))
                .observe("spins", named.magnetisation(0).times(named.magnetisation(7)))
                .observe("ring", Operator.parse("[0^ 1] + [1^ 0] + [1^ 2] + [2^ 1] + [2^ 0] + [0^ 2]"));
        double[][] spectra = {{0, 2}, {0, 1}, {-1, 1}, {-1, 1}, {-2, 2}};
        List<Estimate> found = Runs.of(problem, Settings.at(1).withMaxSeconds(1e-9));
        for (int o = 0; o < spectra.length; o++) {
            Estimate e = found.get(o);
            assertArrayEquals(
                    spectra[o], new double[] {e.value() - e.error(), e.value() + e.error()}, 1e-9, e.observable());
        }
    }
}
