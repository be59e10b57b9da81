package dev.ettore.summed;

import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.pool.Deadline;
import dev.ettore.sampling.Estimator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where the samples of one term come from.
 *
 * @param edges adds what open edges change, where the source is a torus that ignores them
 * @param thinning one batch in this many has a sample of the edges, with that weight
 */
record Route(SampleSource source, @Nullable SampleSource edges, int thinning) {
    /** Gives the route of each term. */
    interface Table {
        Route of(int observable, int order);
    }

    Route(SampleSource source) {
        this(source, null, 1);
    }

    double cost(int observable, int order) {
        return source.cost(observable, order)
                + (edges == null ? 0 : edges.diagrams.sampleCost(observable, order) / thinning);
    }

    /** One worker's sampler for all routes. */
    static Estimator.Sampler open(Table routes, Deadline deadline) {
        Map<SampleSource, Estimator.Sampler> samplers = new HashMap<>();
        Function<SampleSource, Estimator.Sampler> opening = source -> source.open(deadline);
        Moments thinned = new Moments();
        return new JointSampler() {
            @Override
            public void sample(
                    int[] observables, double time, int order, long stream, long from, int count, Moments[] moments) {
                int observable = observables[0];
                Route route = routes.of(observable, order);
                samplers.computeIfAbsent(route.source, opening)
                        .sample(observables, time, order, stream, from, count, moments);
                if (route.edges == null) return;
                Moments out = moments[0];
                // Which batches have one is random for each stream, so that any number of them is unbiased.
                long own = RandomStream.derive(stream, 1);
                long offset = Math.floorMod(own, route.thinning);
                long start = (from / Lanes.LANES + offset) / route.thinning;
                long end = ((from + count) / Lanes.LANES + offset) / route.thinning;
                if (end == start) return;
                thinned.clear();
                samplers.computeIfAbsent(route.edges, opening)
                        .sample(
                                observable,
                                time,
                                order,
                                own,
                                start * Lanes.LANES,
                                (int) (end - start) * Lanes.LANES,
                                thinned);
                out.sum += route.thinning * thinned.sum;
                out.absolute += route.thinning * thinned.absolute;
                out.squares += (double) route.thinning * route.thinning * thinned.squares;
            }
        };
    }
}
