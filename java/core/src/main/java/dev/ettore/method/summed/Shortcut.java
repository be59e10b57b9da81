package dev.ettore.method.summed;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way to sample some observables that may be cheaper than the plain one.
 *
 * @param undressed the plain source of the system that it samples, which is a torus if there are edges
 * @param family the observables that are equal on that torus, and so share its samples
 */
record Shortcut(
        SampleSource undressed,
        @Nullable SampleSource dressed,
        @Nullable SampleSource edges,
        List<Integer> family) {
    /** It must promise this share of the plain way's work or less, since a pilot is rough. */
    private static final double PAYING_SHARE = 0.7;

    private static final int MAX_THINNING = 64;

    /** Of the shared samples. */
    private SampleSource source(int order) {
        return dressed == null || order < 2 ? undressed : dressed;
    }

    private double sharedEffort(int order) {
        return source(order).effort(family.getFirst(), order) / Math.sqrt(family.size());
    }

    /** See {@link SampleSource#effort}. */
    double effort(int observable, int order) {
        return sharedEffort(order) + (edges == null ? 0 : edges.effort(observable, order));
    }

    boolean pays(int observable, SampleSource plain, int... orders) {
        double own = 0;
        double plainEffort = 0;
        for (int order : orders) {
            own += effort(observable, order);
            plainEffort += plain.effort(observable, order);
        }
        return own < Math.sqrt(PAYING_SHARE) * plainEffort;
    }

    Route route(int observable, int order) {
        SampleSource source = source(order);
        if (edges == null) return new Route(source);
        // Neyman's rule, with a margin because a pilot seldom meets the edges. A term that the torus lacks is mostly
        // small.
        double bulk = Math.max(sharedEffort(order), order < 2 ? 0 : sharedEffort(order - order % 2));
        double thinning = bulk
                / edges.effort(observable, order)
                * edges.cost(observable, order)
                / source.cost(observable, order)
                * family.size()
                / 3;
        return new Route(source, family, edges, Integer.highestOneBit(Math.clamp((long) thinning, 1, MAX_THINNING)));
    }
}
