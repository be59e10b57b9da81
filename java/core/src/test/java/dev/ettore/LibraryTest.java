package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Monitor;
import dev.ettore.result.Progress;
import dev.ettore.result.Result;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LibraryTest {
    @ParameterizedTest
    @EnumSource(Method.class)
    void aSeedGivesTheSameDigitsOnAnyNumberOfThreads(Method method) {
        Problem problem = Problem.of(Model.hubbard(Lattice.square(4), 1), State.thermal(1))
                .observe("d", Operator.parse("[2^ 2 3^ 3]"));
        Settings settings = method == Method.MONOMIAL
                ? Settings.at(0.1).withError(5e-3)
                : Settings.at(1.2).withError(method == Method.SUMMED ? 1e-4 : 1e-3);
        Result one = Ettore.prepare(problem).run(settings.withMethod(method).withThreads(1));
        assertEquals(
                one, Ettore.prepare(problem).run(settings.withMethod(method).withThreads(5)));
    }

    @Test
    void oneSimulationServesSeveralThreadsAtOnce() {
        Simulation simulation = Ettore.prepare(Runs.hubbard(1, 6));
        IntFunction<Result> run =
                i -> simulation.run(Settings.at(0.3 + 0.1 * (i % 4)).withSeed(i));
        Result[] together = new Result[16];
        new Pool(4).forEach(together.length, (_, i) -> together[i] = run.apply(i));
        assertEquals(IntStream.range(0, together.length).mapToObj(run).toList(), List.of(together));
        assertNotEquals(together[0], together[4]);
    }

    @Test
    void cancellingReturnsWhatIsKnown() {
        AtomicInteger reports = new AtomicInteger();
        Monitor monitor = new Monitor() {
            @Override
            public void progress(Progress progress) {
                reports.incrementAndGet();
            }

            @Override
            public boolean cancelled() {
                return reports.get() >= 4;
            }
        };
        Estimate partial = Ettore.prepare(Runs.hubbard(1, 6))
                .run(Settings.at(1.5).withError(1e-5), monitor)
                .estimates()
                .getFirst();
        assertTrue(partial.reason().contains("stopped") && partial.error() < 0.05, partial.toString());
        assertEquals(0.621522724871, partial.value(), 2 * partial.error());
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void anInterruptedThreadGetsNoConfidentNumber(Method method) {
        Simulation simulation = Ettore.prepare(Runs.hubbard(1, 6));
        Thread.currentThread().interrupt();
        Estimate estimate =
                simulation.run(Settings.at(1.5).withMethod(method)).estimates().getFirst();
        assertTrue(Thread.interrupted());
        assertFalse(estimate.converged());
        assertEquals(0.621522724871, estimate.value(), estimate.error());
    }

    @Test
    void aWorkersFailureReachesTheCaller() {
        State.Custom broken = _ -> {
            throw new IllegalStateException("broken state");
        };
        Problem problem = Problem.of(Model.tV(Lattice.square(4), 1), broken).observe("n", Operator.parse("[1^ 1]"));
        assertEquals(
                "broken state",
                assertThrows(
                                IllegalStateException.class,
                                () -> Runs.of(
                                        problem,
                                        Settings.at(0.1)
                                                .withMethod(Method.MONOMIAL)
                                                .withThreads(4)))
                        .getMessage());
        assertTrue(Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("ettore")));
    }

    @Test
    void theTunedPathsAreLive() {
        Ettore.paths().forEach((kernel, path) -> assertTrue(path.startsWith("live"), kernel + ": " + path));
    }
}
