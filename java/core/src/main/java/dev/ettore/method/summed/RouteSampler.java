package dev.ettore.method.summed;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.RandomStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;

/** One worker's sampler for every {@link Route}. */
final class RouteSampler extends JointSampler {
    private final IntFunction<RouteChoice> choices;
    private final Function<SampleSource, Estimator.Sampler> opening;
    private final Map<SampleSource, Estimator.Sampler> samplers = new HashMap<>();
    private final Moments part = new Moments();

    RouteSampler(IntFunction<RouteChoice> choices, Deadline deadline) {
        this.choices = choices;
        opening = source -> source.open(deadline);
    }

    @Override
    public void sample(int[] observables, double time, int order, long stream, long from, int count, Moments[] out) {
        RouteChoice choice = choices.apply(observables[0]);
        Route first = choice.route(order);
        Estimator.Sampler sampler = samplers.computeIfAbsent(first.source(), opening);
        if (first.edges() == null) {
            sampler.sample(observables, time, order, stream, from, count, out);
            return;
        }
        part.clear();
        sampler.sample(choice.family()[0], time, order, stream, from, count, part);
        for (int m = 0; m < observables.length; m++) out[m].add(part, 1);
        for (int m = 0; m < observables.length; m++) {
            Route route = choices.apply(observables[m]).route(order);
            // Which batches have a sample of the edges is random for each stream, so that any number of them is
            // unbiased.
            long own = RandomStream.derive(stream, observables[m]);
            long offset = Math.floorMod(own, route.thinning());
            long start = (from / LANES + offset) / route.thinning();
            long end = ((from + count) / LANES + offset) / route.thinning();
            if (end == start) continue;
            part.clear();
            samplers.computeIfAbsent(Objects.requireNonNull(route.edges()), opening)
                    .sample(observables[m], time, order, own, start * LANES, (int) (end - start) * LANES, part);
            out[m].add(part, route.thinning());
        }
    }
}
