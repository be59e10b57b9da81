package dev.ettore.method.summed;

import dev.ettore.lattice.drive.Span;
import dev.ettore.numeric.random.Moments;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The maps of one system, fitted when first asked for. Nearby times share one, which spares a curve most of its pilots. */
final class VegasMaps {

    /** Times share a map down to this fraction of the one that it was fitted at. */
    private static final double SHARED_DOWN_TO = 0.6;

    private record Key(int observable, double time, int order, VegasMap.Stage stage) {}

    private final Span span;
    private final List<VegasMap.Stage> stages;

    private final Map<Key, VegasMap> fitted = new ConcurrentHashMap<>();

    VegasMaps(Span span, List<VegasMap.Stage> stages) {
        this.stages = stages;
        this.span = span;
    }

    private VegasMap get(SummedSampler sampler, double time, int stage) {
        VegasMap earlier = stage == 0 ? null : get(sampler, time, stage - 1);
        return fitted.computeIfAbsent(
                new Key(sampler.observable, time, sampler.order, stages.get(stage)),
                key -> sampler.fit(time, key.stage, earlier));
    }

    private double fittedAt(double time) {
        double at = time < 0 ? span.earliest() : span.latest();
        while (Math.abs(at) * SHARED_DOWN_TO > Math.abs(time)) at *= SHARED_DOWN_TO;
        return at;
    }

    /** A worker's sampler of one observable and order, which keeps the maps of its latest time at hand. */
    final class Mapped {
        final SummedSampler sampler;
        private final @Nullable VegasMap[] latest = new VegasMap[stages.size()];
        private double latestTime = Double.NaN;

        Mapped(SummedSampler sampler) {
            this.sampler = sampler;
        }

        void sample(int[] members, double time, long stream, long from, int count, Moments[] out) {
            if (time != latestTime) Arrays.fill(latest, null);
            latestTime = time;
            long next = from;
            for (int passed = 0; next < from + count; passed++) {
                long end = passed == stages.size() ? from + count : Math.min(stages.get(passed).from, from + count);
                if (end <= next) continue;
                sampler.sample(
                        members, time, stream, next, (int) (end - next), passed == 0 ? null : map(passed - 1), out);
                next = end;
            }
        }

        private VegasMap map(int stage) {
            VegasMap known = latest[stage];
            if (known == null) {
                known = get(sampler, sampler.hasTwoTimes() ? latestTime : fittedAt(latestTime), stage);
                latest[stage] = known;
            }
            return known;
        }
    }
}
