package dev.ettore.propagation;

import dev.ettore.hamiltonian.Region;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.state.LocalState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;

/**
 * Majorana propagation to a target error. Steps are halved and cuts tightened, whichever error is the larger, and the
 * changes that this brings are the estimate.
 */
public final class Propagation {
    private static final int MAX_GATES = 50_000_000;
    private static final double CUT_FACTOR = 4;

    /** A value and its estimated error, and why the target was missed, if it was. */
    public record Outcome(double value, double error, String reason) {}

    private final Region region;
    private final List<Summand> hamiltonian;
    private final LocalState state;
    private final Backend backend;
    private final Pool pool;
    private final MemoryLimit limit;
    private final Deadline deadline;

    public Propagation(
            Region region, LocalState state, Backend backend, Pool pool, MemoryLimit limit, Deadline deadline) {
        this.region = region;
        this.state = state;
        this.backend = backend;
        this.pool = pool;
        this.limit = limit;
        this.deadline = deadline;
        hamiltonian = region.terms().all();
    }

    /** The error is infinite if it stopped before it had an estimate. */
    public Outcome solve(List<Summand> observable, double time, double target, DoubleConsumer progress) {
        double norm = Summand.norm(observable);
        if (time == 0 || norm == 0) return new Outcome(state.expectation(observable, backend), 1e-12 * norm, "");
        Ladder ladder = new Ladder(observable, time, Math.min(target, norm / 100));
        Outcome best = new Outcome(Summand.constant(observable), Double.POSITIVE_INFINITY, "");
        int halvings = 1;
        int level = 2;
        try {
            while (true) {
                double coarse = ladder.value(halvings, level);
                double earlier = Math.abs(ladder.value(halvings, level - 1) - ladder.value(halvings, level - 2));
                // The change before counts too, because one small change can be luck.
                double cuts = 2 * Math.max(Math.abs(coarse - ladder.value(halvings, level - 1)), earlier / CUT_FACTOR);
                if (cuts > 0.7 * target && Double.isFinite(best.error)) {
                    level++;
                    continue;
                }
                double fine = ladder.value(halvings + 1, level);
                // Richardson's step removes the second-order error. What is left is about a fifteenth of its own
                // change.
                double value = fine + (fine - coarse) / 3;
                double before = coarse + (coarse - ladder.value(halvings - 1, level)) / 3;
                double steps = Math.abs(value - before) / 4 + Math.abs(fine - coarse) / 16;
                best = new Outcome(value, cuts + steps + 1e-10 * norm, "");
                progress.accept(best.error);
                if (best.error <= target) return best;
                if (cuts > steps) level++;
                else halvings++;
                if (ladder.steps(halvings + 1) * 2.0 * hamiltonian.size() > MAX_GATES || level > 30) {
                    return new Outcome(
                            best.value,
                            best.error,
                            "the target needs more Trotter steps than the limit; ask for a larger error");
                }
            }
        } catch (MemoryLimit.Exceeded | CancellationException stopped) {
            return new Outcome(best.value, best.error, String.valueOf(stopped.getMessage()));
        }
    }

    /** The values already computed, by halvings of the step and level of the cuts. */
    private final class Ladder {
        private final List<Summand> observable;
        private final double time;
        private final double target;
        private final int degree;
        private final int firstSteps;
        private final Map<List<Integer>, Double> values = new HashMap<>();

        Ladder(List<Summand> observable, double time, double target) {
            this.observable = observable;
            this.time = time;
            this.target = target;
            degree = Summand.degree(observable);
            firstSteps = (int) Math.ceil((region.plainFree().radius() + region.strength()) * Math.abs(time) / 2) + 1;
        }

        int steps(int halvings) {
            return firstSteps << halvings;
        }

        /** The cut shrinks with the step, or else shorter steps would drop more. */
        double value(int halvings, int level) {
            return values.computeIfAbsent(List.of(halvings, level), _ -> {
                double cut = Math.scalb(0.5 * target / Math.pow(CUT_FACTOR, level), -halvings);
                PropagatedOperator operator =
                        new PropagatedOperator(region.size(), observable, degree + 4 + 2 * level, cut, backend);
                operator.apply(Circuit.trotter(hamiltonian, time, steps(halvings)), pool.workers(), limit, deadline);
                return operator.expectation(state, pool);
            });
        }
    }
}
