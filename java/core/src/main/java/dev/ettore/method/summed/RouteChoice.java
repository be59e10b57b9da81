package dev.ettore.method.summed;

import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.problem.Settings;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Picks the cheaper {@link Route} for each order of one observable. Both give the same term, so the choice is one of
 * speed alone. It is made from pilots with fixed streams, and is the same in every run.
 */
final class RouteChoice {
    private final int observable;
    private final @Nullable SampleSource plain;
    private final @Nullable Shortcut shortcut;
    private final int[] family;
    private final AtomicReferenceArray<@Nullable Route> byOrder = new AtomicReferenceArray<>(Settings.MAX_ORDER + 1);

    /** One of the two is needed. */
    RouteChoice(int observable, @Nullable SampleSource plain, @Nullable Shortcut shortcut) {
        this.observable = observable;
        this.plain = plain;
        this.shortcut = shortcut;
        family = shortcut == null
                ? Objects.requireNonNull(plain).family(observable)
                : shortcut.family().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Those of the problem's own system, if they were built. */
    Optional<Diagrams> ownDiagrams() {
        return Optional.ofNullable(plain).map(source -> source.diagrams);
    }

    int[] family() {
        return family;
    }

    double frequency() {
        return (plain != null ? plain : Objects.requireNonNull(shortcut).undressed()).diagrams.frequency();
    }

    double effort(int order) {
        return route(order).source().equals(plain)
                ? route(order).source().effort(observable, order)
                : Objects.requireNonNull(shortcut).effort(observable, order);
    }

    Route route(int order) {
        Route known = byOrder.get(order);
        if (known == null) {
            // A family stays together at every order.
            boolean cuts =
                    shortcut != null && (plain == null || family.length > 1 || shortcut.pays(observable, plain, order));
            known = cuts
                    ? Objects.requireNonNull(shortcut).route(observable, order)
                    : new Route(Objects.requireNonNull(plain));
            byOrder.set(order, known);
        }
        return known;
    }
}
