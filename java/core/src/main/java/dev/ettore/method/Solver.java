package dev.ettore.method;

import dev.ettore.free.Waves;
import dev.ettore.keys.Keys;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A method: it says what it can take, and turns one member of a problem into estimates. The engine does the rest for all methods:
 * mixtures and disorder averages, the results that a stop leaves unknown, and the observables' ranges.
 */
public interface Solver {
    /** Refuses, before any work, what the method cannot take. */
    default void check(Problem problem, Settings settings) {}

    /** Those of the {@link Keys} that not every method reads, and this one does. The user is warned of the others. */
    default Set<String> settingsUsed(Settings settings) {
        return Set.of();
    }

    /** Whether it takes a momentum as the occupation of {@link Waves}. Otherwise it gets that written out on the sites. */
    default boolean takesWaves() {
        return false;
    }

    /**
     * Hands over the estimates by coupling, then time, then observable. When the deadline passes it may leave by
     * {@code CancellationException}, between two couplings' results.
     */
    void solve(Task task, Consumer<List<Estimate>> results);
}
