package dev.ettore.method.series;

import dev.ettore.method.sampling.Chunk;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.method.sampling.Shard;
import dev.ettore.method.sampling.Tally;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.sampling.Workforce;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.result.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Alternates between planning samples and drawing them, until no plan wants more or the deadline passes. */
public final class Campaign {
    private static final double CHUNK_COST = 2e7;
    /** A family's task may cost this many chunks, since each member's sums take time to book. */
    private static final double CHUNKS_PER_TASK = 8;

    private static final int MAX_SLICE_CHUNKS = 1 << 16;

    /** A round takes the plans whose work is within this factor of the least. */
    private static final double FAIR_SHARE = 4;

    /** Decides, for one observable and time, what to draw next. */
    public interface Plan {
        /** Raises the planned samples in the ledger, if more are needed. It is called only when all planned ones are in. */
        void advance();

        /** The keys that it has in the ledger. */
        List<TermKey> keys();

        /** The error at the last {@link #advance}. */
        double error();

        /** The operations that it expects to need beyond those planned. */
        double remainingWork();

        /** The same, as far as it can see beyond its present order. It is infinite for a goal that looks out of reach. */
        default double forecast() {
            return remainingWork();
        }
    }

    private final Estimator estimator;
    private final Ledger ledger;
    private final Workforce workforce;
    private final Shard shard;
    private final Deadline deadline;
    private final Consumer<Progress> listener;
    /** The operations and seconds of the slices so far, with the older ones faded. */
    private double timedOperations;

    private double timedSeconds;

    /** The listener is called whenever the ledger is consistent and may be saved. */
    public Campaign(
            Estimator estimator,
            Ledger ledger,
            Workforce workforce,
            Shard shard,
            Deadline deadline,
            Consumer<Progress> listener) {
        this.estimator = estimator;
        this.ledger = ledger;
        this.workforce = workforce;
        this.shard = shard;
        this.deadline = deadline;
        this.listener = listener;
    }

    /** The same workers on a trial's ledger. The listener still hears that the run is alive. */
    Campaign trial(SeriesContext trial, Progress shown) {
        Campaign fork = new Campaign(
                estimator,
                trial.ledger(),
                workforce,
                shard,
                trial.deadline(),
                now -> listener.accept(new Progress(shown.error(), now.seconds(), shown.secondsLeft())));
        fork.timedOperations = timedOperations;
        fork.timedSeconds = timedSeconds;
        return fork;
    }

    /** Operations a second, or NaN before the first slice. */
    double rate() {
        return timedOperations / timedSeconds;
    }

    public void run(List<? extends Plan> plans) {
        run(plans, _ -> {});
    }

    /** Plans that have had the least work go first, so one that is out of reach holds up no other. The watcher is called after each slice. */
    void run(List<? extends Plan> plans, Consumer<Progress> watcher) {
        List<? extends Plan> active = plans;
        double settledError = 0;
        try {
            while (true) {
                for (Plan plan : active) {
                    deadline.check();
                    if (!pending(plan).isEmpty()) continue;
                    plan.advance();
                    if (pending(plan).isEmpty()) settledError = Math.max(settledError, plan.error());
                }
                active =
                        active.stream().filter(plan -> !pending(plan).isEmpty()).toList();
                if (active.isEmpty()) return;
                round(active, settledError, watcher);
            }
        } catch (CancellationException stopped) {
            // The ledger holds whole slices only, so the plans can report from it.
        }
    }

    private void round(List<? extends Plan> active, double settledError, Consumer<Progress> watcher) {
        double[] work = active.stream().mapToDouble(this::plannedWork).toArray();
        double most =
                Math.max(FAIR_SHARE * Arrays.stream(work).min().orElseThrow(), workforce.sliceCost() / work.length);
        List<TermKey> due = new ArrayList<>();
        double waiting = 0;
        for (int i = 0; i < work.length; i++) {
            List<TermKey> keys = pending(active.get(i));
            if (work[i] <= most) due.addAll(keys);
            else waiting += keys.stream().mapToDouble(this::pendingWork).sum() / shard.count();
        }
        draw(
                due,
                Math.max(
                        settledError,
                        active.stream().mapToDouble(Plan::error).max().orElseThrow()),
                waiting + active.stream().mapToDouble(Plan::forecast).sum(),
                watcher);
    }

    private double plannedWork(Plan plan) {
        return plan.keys().stream()
                .mapToDouble(key -> Tally.REPLICATES * ledger.tally(key).planned * cost(key))
                .sum();
    }

    private double pendingWork(TermKey key) {
        Tally tally = ledger.tally(key);
        return Tally.REPLICATES * (tally.planned - tally.done) * cost(key);
    }

    private List<TermKey> pending(Plan plan) {
        return plan.keys().stream()
                .filter(key -> ledger.tally(key).done < ledger.tally(key).planned)
                .toList();
    }

    private double cost(TermKey key) {
        return estimator.cost(key.observable(), key.order());
    }

    /** Takes the key that is furthest behind first, so that a run stopped early has some of every order. */
    private void draw(List<TermKey> keys, double error, double remainingWork, Consumer<Progress> watcher) {
        PriorityQueue<Turn> turns =
                new PriorityQueue<>(Comparator.comparingDouble(Turn::share).thenComparingInt(Turn::rank));
        double left = 0;
        // A family moves together, by the plan of the member that goes furthest.
        Map<TermKey, Long> furthest = new HashMap<>();
        Map<TermKey, Integer> ranks = new HashMap<>();
        for (TermKey key : keys) {
            furthest.merge(key.leader(estimator), ledger.tally(key).planned, Math::max);
            ranks.putIfAbsent(key.leader(estimator), ranks.size());
        }
        for (TermKey key : keys) {
            Tally tally = ledger.tally(key);
            TermKey leader = key.leader(estimator);
            turns.add(new Turn(
                    key,
                    Objects.requireNonNull(ranks.get(leader)),
                    tally.done,
                    tally.planned,
                    Objects.requireNonNull(furthest.get(leader))));
            left += pendingWork(key);
        }
        while (!turns.isEmpty()) {
            deadline.check();
            left -= slice(turns);
            double seconds = (Math.max(left, 0) / shard.count() + remainingWork) / rate();
            Progress progress =
                    new Progress(error, deadline.elapsed(), Double.isNaN(seconds) ? Double.POSITIVE_INFINITY : seconds);
            listener.accept(progress);
            watcher.accept(progress);
        }
    }

    private record Turn(TermKey key, int rank, long from, long planned, long furthest) {
        double share() {
            return (double) from / furthest;
        }

        boolean goesWith(@Nullable Turn other) {
            return other != null && rank == other.rank && from == other.from;
        }
    }

    /** Draws one slice, and returns the operations that it stands for across all shards. */
    private double slice(PriorityQueue<Turn> turns) {
        List<Chunk> chunks = new ArrayList<>();
        Map<TermKey, Long> reached = new HashMap<>();
        double covered = 0;
        double own = 0;
        for (Turn turn = null;
                !turns.isEmpty()
                        && ((own < workforce.sliceCost() && chunks.size() < MAX_SLICE_CHUNKS)
                                || turns.element().goesWith(turn)); ) {
            turn = turns.remove();
            double cost = cost(turn.key);
            double together = Math.max(1, estimator.family(turn.key.observable()).length / CHUNKS_PER_TASK);
            int size = Integer.highestOneBit(Math.clamp((long) (CHUNK_COST / cost / together), Lanes.LANES, 1 << 16));
            int count =
                    (int) Math.min(Math.min(size - turn.from % size, Shard.room(turn.from)), turn.planned - turn.from);
            for (int replicate = 0; replicate < Tally.REPLICATES; replicate++) {
                Chunk chunk = new Chunk(turn.key, replicate, turn.from, count);
                if (!shard.owns(chunk)) continue;
                chunks.add(chunk);
                own += count * cost;
            }
            covered += Tally.REPLICATES * count * cost;
            reached.put(turn.key, turn.from + count);
            if (turn.from + count < turn.planned)
                turns.add(new Turn(turn.key, turn.rank, turn.from + count, turn.planned, turn.furthest));
        }
        // A cluster splits the list into runs, which should hold whole families.
        chunks.sort(Comparator.comparingInt(Chunk::replicate));
        double start = deadline.elapsed();
        double[] sums = workforce.sample(chunks);
        double took = deadline.elapsed() - start;
        // The first slices run before the code is compiled, so a second of new work outweighs them.
        double kept = Math.exp(-4 * took);
        timedOperations = kept * timedOperations + own;
        timedSeconds = kept * timedSeconds + took;
        for (int i = 0; i < chunks.size(); i++)
            ledger.tally(chunks.get(i).key()).add(chunks.get(i).replicate(), sums, Chunk.SUMS * i);
        reached.forEach((key, done) -> ledger.tally(key).done = done);
        return covered;
    }
}
