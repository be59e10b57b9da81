package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.ettore.engine.Engine;
import dev.ettore.method.Execution;
import dev.ettore.method.Solver;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Moments;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import dev.ettore.result.Monitor;
import dev.ettore.result.Result;
import java.util.List;

/** Short ways to run a problem and compare results. */
final class Runs {
    private Runs() {}

    static List<Estimate> of(Problem problem, Settings settings) {
        return Ettore.prepare(problem).run(settings).estimates();
    }

    static Result with(Problem problem, Settings settings, Backend backend, Solver solver) {
        return new Engine(problem, backend, _ -> solver).run(settings, Execution.local(settings, Monitor.NONE));
    }

    /** Within twice the reported error, which a right 95% error bar misses about once in 100,000 times. */
    static void assertMatchesExact(Problem problem, Settings settings) {
        List<Estimate> exact = of(problem, settings.withMethod(Method.EXACT).withCertified(false));
        List<Estimate> found = of(problem, settings);
        assertEquals(exact.size(), found.size());
        for (int i = 0; i < exact.size(); i++) {
            assertTrue(found.get(i).converged(), found.get(i).toString());
            assertEquals(
                    exact.get(i).value(),
                    found.get(i).value(),
                    2 * found.get(i).error() + exact.get(i).error(),
                    found.get(i).toString());
        }
    }

    /** Of a problem's first observable, by differences of the method exact. */
    static double rateOfChange(Problem problem, double time) {
        double step = 1e-3;
        double[] near = Ettore.prepare(problem)
                .run(Settings.at(time - 2 * step, time - step, time + step, time + 2 * step)
                        .withMethod(Method.EXACT)
                        .withThreads(1))
                .estimates()
                .stream()
                .mapToDouble(Estimate::value)
                .toArray();
        return (8 * (near[2] - near[1]) - (near[3] - near[0])) / (12 * step);
    }

    static Problem hubbard(double u, int... size) {
        return Problem.of(Model.hubbard(Lattice.square(size), u), State.neel()).observe("n", Operator.parse("[4^ 4]"));
    }

    static Estimator estimator(Problem problem, Settings settings, Backend backend, Solver solver) {
        return new Engine(problem, backend, _ -> solver).estimator(0, settings);
    }

    /** The first samples of one stream. */
    static Moments samples(Estimator estimator, int observable, double time, int order, int count) {
        Moments moments = new Moments();
        try (Estimator.Sampler sampler = estimator.open(Deadline.never())) {
            sampler.sample(observable, time, order, 1, 0, count, moments);
        }
        return moments;
    }
}
