package dev.ettore.propagation;

import dev.ettore.hamiltonian.Region;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.state.LocalState;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;

/**
 * Majorana propagation to a target error. Steps are halved and cuts tightened, whichever error is the larger, and the
 * changes that this brings are the estimate.
 */
public final class Propagation {
    private static final int MAX_GATES = 50_000_000;
    private static final int MAX_LEVEL = 30;
    private static final double CUT_FACTOR = 4;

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

    public Ladder ladder(List<Summand> observable, double time, double target) {
        return new Ladder(observable, time, target);
    }

    /** Always works on the worst estimate, so that a run that is stopped has one for every result. */
    public static void refine(List<Ladder> ladders, DoubleConsumer progress) {
        PriorityQueue<Ladder> open = new PriorityQueue<>(Comparator.comparingDouble(ladder -> -ladder.error));
        ladders.stream().filter(Ladder::isOpen).forEach(open::add);
        while (!open.isEmpty()) {
            Ladder worst = open.remove();
            progress.accept(worst.error);
            worst.climb();
            if (worst.isOpen()) open.add(worst);
        }
    }

    /** One observable and time, at ever finer steps and tighter cuts. */
    public final class Ladder {
        private final List<Summand> observable;
        private final double time;
        private final double target;
        private final double norm;
        private final int firstSteps;
        /** By halvings of the step, and level of the cuts. */
        private final Map<List<Integer>, Double> values = new HashMap<>();

        private int halvings = 1;
        private int level = 2;
        private double value;
        private double error = Double.POSITIVE_INFINITY;
        private String reason = "";

        private Ladder(List<Summand> observable, double time, double target) {
            this.observable = observable;
            this.time = time;
            this.target = target;
            norm = Summand.norm(observable);
            firstSteps = (int) Math.ceil((region.plainFree().radius() + region.strength()) * Math.abs(time) / 2) + 1;
            value = state.expectation(observable, backend);
            if (time == 0 || norm == 0) error = 1e-12 * norm;
        }

        public double value() {
            return value;
        }

        /** Infinite if it stopped before it had an estimate. */
        public double error() {
            return error;
        }

        /** Why it stopped short of the target, if it did. */
        public String reason() {
            return reason;
        }

        private boolean isOpen() {
            return error > target && reason.isEmpty() && time != 0;
        }

        private void climb() {
            try {
                if (level > MAX_LEVEL || Math.scalb(4.0 * firstSteps * hamiltonian.size(), halvings) > MAX_GATES) {
                    reason =
                            "the target needs more Trotter steps than the limit; ask for a larger error, or shorten the time";
                } else {
                    estimate();
                }
            } catch (MemoryLimit.Exceeded | CancellationException stopped) {
                reason = String.valueOf(stopped.getMessage());
            }
        }

        private void estimate() {
            double coarse = at(halvings, level);
            // The change before counts too, because one small change can be luck.
            double earlier = Math.abs(at(halvings, level - 1) - at(halvings, level - 2));
            double cuts = 2 * Math.max(Math.abs(coarse - at(halvings, level - 1)), earlier / CUT_FACTOR);
            double before = coarse + (coarse - at(halvings - 1, level)) / 3;
            // While the cuts dominate, the dearest run, at half the step, can wait.
            if (cuts > 0.7 * target && cuts > Math.abs(before - coarse) && Double.isFinite(error)) {
                value = before;
                error = cuts + 2 * Math.abs(before - coarse);
                level++;
                return;
            }
            // Richardson's step removes the second-order error. What is left is about a fifteenth of its own change.
            double fine = at(halvings + 1, level);
            value = fine + (fine - coarse) / 3;
            double steps = Math.abs(value - before) / 4 + Math.abs(fine - coarse) / 16;
            error = cuts + steps + 1e-10 * norm;
            if (cuts > steps) level++;
            else halvings++;
        }

        /** The cut shrinks with the step, or else shorter steps would drop more. */
        private double at(int halved, int tightened) {
            return values.computeIfAbsent(List.of(halved, tightened), _ -> {
                double cut = Math.scalb(0.5 * Math.min(target, norm / 100) / Math.pow(CUT_FACTOR, tightened), -halved);
                PropagatedOperator operator = new PropagatedOperator(
                        region.size(), observable, Summand.degree(observable) + 4 + 2 * tightened, cut, backend);
                operator.apply(
                        Circuit.trotter(hamiltonian, time, firstSteps << halved), pool.workers(), limit, deadline);
                return operator.expectation(state, pool);
            });
        }
    }
}
