package dev.ettore.estimator;

import dev.ettore.free.Propagator;
import dev.ettore.numeric.Moments;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The warps of one system, fitted when first asked for. Nearby times share one, which spares a curve most of its pilots. */
final class Warps {
    private static final List<Warp.Stage> STAGES = List.of(Warp.Stage.values());

    /** Times share a warp down to this fraction of the one that it was fitted at. */
    private static final double SHARED_DOWN_TO = 0.6;

    private record Key(int observable, double time, int order, Warp.Stage stage) {}

    private final Propagator.Span span;

    private final Map<Key, Warp> fitted = new ConcurrentHashMap<>();

    Warps(Propagator.Span span) {
        this.span = span;
    }

    private Warp get(SummedSampler sampler, double time, int stage) {
        Warp earlier = stage == 0 ? null : get(sampler, time, stage - 1);
        return fitted.computeIfAbsent(
                new Key(sampler.observable, time, sampler.order, STAGES.get(stage)),
                key -> sampler.fit(time, key.stage, earlier));
    }

    private double fittedAt(double time) {
        double at = time < 0 ? span.earliest() : span.latest();
        while (Math.abs(at) * SHARED_DOWN_TO > Math.abs(time)) at *= SHARED_DOWN_TO;
        return at;
    }

    /** A worker's sampler of one observable and order, which keeps the warps of its latest time at hand. */
    final class Warped {
        final SummedSampler sampler;
        private final @Nullable Warp[] latest = new Warp[STAGES.size()];
        private double latestTime = Double.NaN;

        Warped(SummedSampler sampler) {
            this.sampler = sampler;
        }

        void sample(double time, long stream, long from, int count, Moments out) {
            if (time != latestTime) Arrays.fill(latest, null);
            latestTime = time;
            long next = from;
            for (int passed = 0; next < from + count; passed++) {
                long end = passed == STAGES.size() ? from + count : Math.min(STAGES.get(passed).from, from + count);
                if (end <= next) continue;
                sampler.sample(time, stream, next, (int) (end - next), passed == 0 ? null : warp(passed - 1), out);
                next = end;
            }
        }

        private Warp warp(int stage) {
            Warp known = latest[stage];
            if (known == null) {
                known = get(sampler, fittedAt(latestTime), stage);
                latest[stage] = known;
            }
            return known;
        }
    }
}
