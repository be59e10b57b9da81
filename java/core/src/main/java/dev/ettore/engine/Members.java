package dev.ettore.engine;

import dev.ettore.engine.derived.Reduction;
import dev.ettore.method.Execution;
import dev.ettore.method.LatestTables;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.Posed;
import dev.ettore.method.Reporter;
import dev.ettore.method.Solver;
import dev.ettore.method.Task;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The members of a {@link Posed} problem, one for each realization and component of a mixture, and the way back from its results to those
 * that were asked for. It keeps the latest member and tables, and is safe to share between threads.
 */
final class Members {
    final Posed posed;
    final Backend backend;

    private final @Nullable Reduction reduction;
    private final LatestTables tables = new LatestTables();
    private volatile @Nullable Member latest;

    /** Of a problem that the methods take as it is. */
    Members(Problem problem, Backend backend) {
        posed = Posed.of(problem);
        reduction = null;
        this.backend = backend;
    }

    Members(Reduction reduction, Backend backend) {
        posed = reduction.posed;
        this.reduction = reduction;
        this.backend = backend;
    }

    /** Checks the problem, and prepares its state. What a stop leaves undone is done by the next run. */
    void prepare(Deadline deadline) {
        try {
            for (int index = Member.components(posed.problem().state()).size() - 1; index >= 0; index--)
                get(index, deadline).state(deadline);
        } catch (CancellationException stopped) {
            // The run that follows is stopped too, and says so.
        }
    }

    Member get(int index, Deadline deadline) {
        Member known = latest;
        if (known == null || known.index != index) {
            // Without one member, a stopped run could not even name its results.
            known = new Member(posed, index, known, backend, known == null ? deadline.withGrace() : deadline);
            latest = known;
        }
        return known;
    }

    /** Any member, for what they all share. */
    Member any(Deadline deadline) {
        Member known = latest;
        return known == null ? get(0, deadline) : known;
    }

    Ensemble ensemble(Settings settings) {
        return new Ensemble(posed.problem(), settings);
    }

    List<Double> couplings(Settings settings) {
        return settings.couplings().isEmpty() ? List.of(posed.problem().model().interaction()) : settings.couplings();
    }

    Task task(Member of, Solver solver, Settings settings, Execution execution) {
        return task(of, solver, settings, execution, tables);
    }

    /** For work beside a run, which must not displace its tables. */
    Task taskAside(Member of, Solver solver, Settings settings, Deadline deadline) {
        return task(of, solver, settings, Execution.silent(new Ledger(), deadline), new LatestTables());
    }

    private Task task(Member of, Solver solver, Settings settings, Execution execution, LatestTables kept) {
        Member taken = solver.takesWaves() ? of : of.writtenOut(execution.deadline());
        return new Task(taken, settings, ensemble(settings).goal(), backend, execution, new Reporter(execution), kept);
    }

    /** A member's results as a run that is stopped at once gives them, by coupling, then time, then observable. */
    List<Estimate> unknown(List<Double> couplings, List<Double> times, String reason, Deadline deadline) {
        List<MajoranaObservable> observables = any(deadline).observables;
        List<Estimate> estimates = new ArrayList<>();
        for (double coupling : couplings)
            for (double time : times)
                observables.forEach(observable -> estimates.add(observable.unknown(time, coupling, reason)));
        return estimates;
    }

    /** The results that were asked for, from those of their parts. */
    Result combined(Result ofParts) {
        return reduction == null ? ofParts : reduction.combine(ofParts);
    }
}
