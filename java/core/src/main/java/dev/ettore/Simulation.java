package dev.ettore;

import dev.ettore.engine.Comparison;
import dev.ettore.engine.Engine;
import dev.ettore.engine.Run;
import dev.ettore.method.Execution;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.result.Certificate;
import dev.ettore.result.EvolvedOperator;
import dev.ettore.result.Monitor;
import dev.ettore.result.Outcome;
import dev.ettore.result.Result;
import java.util.List;

/**
 * A checked problem, ready to be run any number of times and from any number of threads. It keeps its state and its
 * latest tables on the heap, and holds no thread or native memory between calls, so it needs no closing.
 */
public final class Simulation {
    private final Engine engine;

    Simulation(Problem problem) {
        engine = new Engine(problem);
        engine.prepare(Deadline.never());
    }

    /**
     * Computes {@code ⟨A(t)⟩ = Tr(ρ₀ e^{iHt} A e^{−iHt})} for each observable and time.
     *
     * @throws dev.ettore.problem.ProblemException if the settings do not suit the problem, or it is past a limit
     */
    public Result run(Settings settings) {
        return run(settings, Monitor.NONE);
    }

    /** The same, with progress and cancellation. */
    public Result run(Settings settings, Monitor monitor) {
        return engine.run(settings, Execution.local(settings, monitor));
    }

    /** The same, and beside each value its free one, or for an approximation those of its closures. They take some more time. */
    public Outcome runInDetail(Settings settings, Monitor monitor) {
        Run run = engine.start(settings, Execution.local(settings, monitor));
        return run.detailed(run.result());
    }

    /**
     * Runs the method kinetic, and then the series at the earlier times for at most {@code seriesSeconds}. A value that the series
     * contradicts is marked as not converged.
     */
    public Outcome compare(Settings settings, double seriesSeconds, Monitor monitor) {
        return new Comparison(engine, settings, Execution.local(settings, monitor)).withSeries(seriesSeconds);
    }

    /**
     * What is proved for each time and observable, at the settings' error and failure probability. If the time limit passes
     * or the thread is interrupted, the list ends with the last that was finished.
     */
    public List<Certificate> certify(Settings settings) {
        return engine.certify(settings, new Deadline(settings.maxSeconds(), () -> false));
    }

    /** A(t) itself for each time and observable, to the settings' error in the normalised Frobenius norm. */
    public List<EvolvedOperator> evolve(Settings settings) {
        return engine.evolve(settings, new Deadline(settings.maxSeconds(), () -> false));
    }
}
