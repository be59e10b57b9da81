package dev.ettore.summed;

import dev.ettore.diagram.Diagrams;
import dev.ettore.problem.Settings;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Picks the cheapest {@link Route} for each order of one observable. All give the same term, so the choice is one of
 * speed alone. It is made from pilots with fixed streams, and is the same in every run.
 */
final class RouteChoice {
    /** A route must promise this share of the plain one's work or less, since a pilot is rough. */
    private static final double PAYING_SHARE = 0.7;

    private static final int MAX_THINNING = 64;

    private final int observable;
    private final @Nullable SampleSource plain;
    private final @Nullable Shortcut shortcut;
    private final AtomicReferenceArray<@Nullable Route> byOrder = new AtomicReferenceArray<>(Settings.MAX_ORDER + 1);

    /** A dressed source, and the plain one of the same system. That is a torus, if there are edges. */
    record Shortcut(
            SampleSource undressed,
            SampleSource dressed,
            @Nullable SampleSource edges) {
        /** Whether it is less work than the system would be if it were sampled plainly. */
        boolean pays(int observable, SampleSource plain, int... orders) {
            double effort = Arrays.stream(orders)
                    .mapToDouble(order ->
                            dressed.effort(observable, order) + (edges == null ? 0 : edges.effort(observable, order)))
                    .sum();
            return effort
                    < Math.sqrt(PAYING_SHARE)
                            * Arrays.stream(orders)
                                    .mapToDouble(order -> plain.effort(observable, order))
                                    .sum();
        }
    }

    /** One of the two is needed. */
    RouteChoice(int observable, @Nullable SampleSource plain, @Nullable Shortcut shortcut) {
        this.observable = observable;
        this.plain = plain;
        this.shortcut = shortcut;
    }

    /** Those of the problem's own system, if they were built. */
    Optional<Diagrams> ownDiagrams() {
        return Optional.ofNullable(plain).map(source -> source.diagrams);
    }

    int[] family() {
        return plain == null ? new int[] {observable} : plain.family(observable);
    }

    double frequency() {
        return (plain != null ? plain : Objects.requireNonNull(shortcut).undressed).diagrams.frequency();
    }

    Route route(int order) {
        Route known = byOrder.get(order);
        if (known == null) {
            known = choose(order);
            byOrder.set(order, known);
        }
        return known;
    }

    private Route choose(int order) {
        if (plain != null && (shortcut == null || order < 2 || !shortcut.pays(observable, plain, order)))
            return new Route(plain);
        SampleSource undressed = Objects.requireNonNull(shortcut).undressed;
        SampleSource source = order < 2 ? undressed : shortcut.dressed;
        SampleSource edges = shortcut.edges;
        if (edges == null) return new Route(source);
        // Neyman's rule, with a margin because a pilot seldom meets the edges. A term that the torus lacks is mostly
        // small.
        double bulk = Math.max(
                source.effort(observable, order), order < 2 ? 0 : source.effort(observable, order - order % 2));
        double thinning = bulk
                / edges.effort(observable, order)
                * edges.diagrams.sampleCost(observable, order)
                / source.diagrams.sampleCost(observable, order)
                / 4;
        return new Route(source, edges, Integer.highestOneBit(Math.clamp((long) thinning, 1, MAX_THINNING)));
    }
}
