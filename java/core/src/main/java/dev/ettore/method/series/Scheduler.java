package dev.ettore.method.series;

import dev.ettore.method.sampling.Chunk;
import dev.ettore.method.sampling.Shard;
import dev.ettore.method.sampling.Tally;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.sampling.Workforce;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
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
public final class Scheduler {
    // All chosen. They trade overhead against even loads and prompt stops.
    /** The operations and the samples of a chunk, at most. */
    private static final double CHUNK_COST = 2e7;

    private static final int MAX_CHUNK_SAMPLES = 1 << 16;

    /** A family's task may cost this many chunks, since each member's sums take time to book. */
    private static final double CHUNKS_PER_TASK = 8;

    private static final int MAX_SLICE_CHUNKS = 1 << 16;

    /** A round takes the plans whose work is within this factor of the least. */
    private static final double FAIR_SHARE = 4;

    /** How fast old timings fade, in a second of work: the first slices run before the code is compiled. */
    private static final double FADING = 4;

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

    public final SeriesContext context;
    private final Workforce workforce;
    private final Shard shard;
    private final Consumer<Progress> listener;
    /** The operations and seconds of the slices so far, with the older ones faded. */
    private double timedOperations;

    private double timedSeconds;

    /** The listener is called whenever the ledger is consistent and may be saved. */
    Scheduler(SeriesContext context, Workforce workforce, Shard shard, Consumer<Progress> listener) {
        this.context = context;
        this.workforce = workforce;
        this.shard = shard;
        this.listener = listener;
    }

    /** The same workers, for a trial whose samples stay out of the ledger. The listener still hears that the run is alive. */
    Scheduler trial(Settings settings, Deadline end, Progress shown) {
        Consumer<Progress> alive =
                now -> listener.accept(new Progress(shown.error(), now.seconds(), shown.secondsLeft()));
        Scheduler trial = new Scheduler(context.trial(settings, end), workforce, shard, alive);
        trial.timedOperations = timedOperations;
        trial.timedSeconds = timedSeconds;
        return trial;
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
                    context.deadline().check();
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
        List<TermKey> chosen = new ArrayList<>();
        double waiting = 0;
        for (int i = 0; i < work.length; i++) {
            List<TermKey> keys = pending(active.get(i));
            if (work[i] <= most) chosen.addAll(keys);
            else waiting += pendingWork(keys) / shard.count();
        }
        double error = active.stream().mapToDouble(Plan::error).reduce(settledError, Math::max);
        double later = waiting + active.stream().mapToDouble(Plan::forecast).sum();
        double left = pendingWork(chosen);
        for (PriorityQueue<Request> queue = queue(chosen); !queue.isEmpty(); ) {
            context.deadline().check();
            left -= slice(queue);
            double seconds = (Math.max(left, 0) / shard.count() + later) / rate();
            Progress progress = new Progress(
                    error, context.deadline().elapsed(), Double.isNaN(seconds) ? Double.POSITIVE_INFINITY : seconds);
            listener.accept(progress);
            watcher.accept(progress);
        }
    }

    private double plannedWork(Plan plan) {
        return plan.keys().stream()
                .mapToDouble(key -> Tally.REPLICATES * tally(key).planned * cost(key))
                .sum();
    }

    private double pendingWork(List<TermKey> keys) {
        return keys.stream()
                .mapToDouble(key -> Tally.REPLICATES * (tally(key).planned - tally(key).done) * cost(key))
                .sum();
    }

    private List<TermKey> pending(Plan plan) {
        return plan.keys().stream()
                .filter(key -> tally(key).done < tally(key).planned)
                .toList();
    }

    private Tally tally(TermKey key) {
        return context.ledger().tally(key);
    }

    private double cost(TermKey key) {
        return context.estimator().cost(key.observable(), key.order());
    }

    /** The samples of a key from {@code from} on. Its family moves together, by the member that goes furthest. */
    private record Request(TermKey key, int family, long from, long furthest) {
        double shareDone() {
            return (double) from / furthest;
        }

        boolean goesWith(@Nullable Request other) {
            return other != null && family == other.family && from == other.from;
        }
    }

    /** The key that is furthest behind comes first, so that a run stopped early has some of every order. */
    private PriorityQueue<Request> queue(List<TermKey> keys) {
        Map<TermKey, Long> furthest = new HashMap<>();
        Map<TermKey, Integer> families = new HashMap<>();
        for (TermKey key : keys) furthest.merge(key.leader(context.estimator()), tally(key).planned, Math::max);
        PriorityQueue<Request> queue = new PriorityQueue<>(
                Comparator.comparingDouble(Request::shareDone).thenComparingInt(Request::family));
        for (TermKey key : keys) {
            TermKey leader = key.leader(context.estimator());
            int family = families.computeIfAbsent(leader, _ -> families.size());
            queue.add(new Request(key, family, tally(key).done, Objects.requireNonNull(furthest.get(leader))));
        }
        return queue;
    }

    /** Draws one slice, and returns the operations that it stands for across all shards. */
    private double slice(PriorityQueue<Request> queue) {
        List<Chunk> chunks = new ArrayList<>();
        Map<TermKey, Long> reached = new HashMap<>();
        double covered = 0;
        double own = 0;
        Request next = null;
        while (!queue.isEmpty()) {
            boolean isFull = own >= workforce.sliceCost() || chunks.size() >= MAX_SLICE_CHUNKS;
            if (isFull && !queue.element().goesWith(next)) break;
            next = queue.remove();
            double cost = cost(next.key);
            int count = chunkSamples(next);
            for (int replicate = 0; replicate < Tally.REPLICATES; replicate++) {
                Chunk chunk = new Chunk(next.key, replicate, next.from, count);
                if (!shard.owns(chunk)) continue;
                chunks.add(chunk);
                own += count * cost;
            }
            covered += Tally.REPLICATES * count * cost;
            reached.put(next.key, next.from + count);
            if (next.from + count < tally(next.key).planned)
                queue.add(new Request(next.key, next.family, next.from + count, next.furthest));
        }
        // A cluster splits the list into runs, which should hold whole families.
        chunks.sort(Comparator.comparingInt(Chunk::replicate));
        double start = context.deadline().elapsed();
        double[] sums = workforce.sample(chunks);
        double took = context.deadline().elapsed() - start;
        double kept = Math.exp(-FADING * took);
        timedOperations = kept * timedOperations + own;
        timedSeconds = kept * timedSeconds + took;
        for (int i = 0; i < chunks.size(); i++)
            tally(chunks.get(i).key()).add(chunks.get(i).replicate(), sums, Chunk.SUMS * i);
        reached.forEach((key, done) -> tally(key).done = done);
        return covered;
    }

    /** A chunk ends at a multiple of a power of 2, at the end of its shard's block, or at the end of the plan. */
    private int chunkSamples(Request next) {
        double together = Math.max(1, context.estimator().family(next.key.observable()).length / CHUNKS_PER_TASK);
        long affordable = (long) (CHUNK_COST / cost(next.key) / together);
        int size = Integer.highestOneBit(Math.clamp(affordable, Lanes.LANES, MAX_CHUNK_SAMPLES));
        long room = Math.min(size - next.from % size, Shard.room(next.from));
        return (int) Math.min(room, tally(next.key).planned - next.from);
    }
}
