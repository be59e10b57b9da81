package dev.ettore.method;

import dev.ettore.lattice.drive.Span;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.List;

/** What a {@link Solver} is asked for, and what it may use. */
public record Task(
        Member member,
        Settings settings,
        Goal goal,
        Backend backend,
        Execution execution,
        Reporter reporter,
        LatestTables tables) {
    public List<Double> couplings() {
        return settings.couplings().isEmpty() ? List.of(member.model.interaction()) : settings.couplings();
    }

    public Span span() {
        return member.posed.span(settings.times());
    }

    public Deadline deadline() {
        return execution.deadline();
    }

    public Pool pool() {
        return new Pool(settings.threads());
    }

    /** A result with no noise and no orders. {@code failure} is empty unless the method stopped short of the goal. */
    public Estimate estimate(
            MajoranaObservable observable, double time, double coupling, double value, double error, String failure) {
        String reason = failure.isEmpty() && error > goal.error()
                ? "the target is below the rounding of this method; ask for a larger error"
                : failure;
        double finite = Double.isFinite(error) ? error : observable.largestError(value);
        return Estimates.plain(observable.name(), time, coupling, value, finite, reason);
    }
}
