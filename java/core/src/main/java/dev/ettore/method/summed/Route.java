package dev.ettore.method.summed;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the samples of one term come from.
 *
 * @param family the observables that share the source's samples, where there are edges
 * @param edges adds what open edges change, where the source is a torus that ignores them
 * @param thinning one batch in this many has a sample of the edges, with that weight
 */
record Route(
        SampleSource source, List<Integer> family, @Nullable SampleSource edges, int thinning) {
    Route(SampleSource source) {
        this(source, List.of(), null, 1);
    }

    double cost(int observable, int order) {
        return edges == null
                ? source.cost(observable, order)
                : source.cost(observable, order) / family.size() + edges.cost(observable, order) / thinning;
    }
}
