package dev.ettore.method;

import dev.ettore.lattice.motion.Waves;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A method: it says what it can take, and turns one member of a problem into estimates. The engine does the rest for all methods:
 * mixtures and disorder averages, the results that a stop leaves unknown, and the observables' ranges.
 */
public interface Solver {
    /** Refuses, before any work, what the method cannot take. */
    default void check(Problem problem, Settings settings) {}

    /** For a method that takes neither drives nor two-time functions. {@code who} is such as "the method monomial". */
    static void requireOneTime(Problem problem, String key, String who) {
        String advice = key.equals(Keys.METHOD) ? Reasons.OTHER_METHOD : "";
        if (problem.model().isDriven())
            throw new ProblemException(key, who + " cannot take a model that changes in time" + advice);
        problem.observables().forEach((name, observable) -> {
            if (observable instanceof Observable.TwoTime
                    || observable instanceof Observable.Green
                    || observable instanceof Observable.Spectrum)
                throw new ProblemException(
                        Keys.observable(name), who + " cannot take a function of two times" + advice);
        });
    }

    /** For what works on the observables as operators, and not on their means. */
    static void requireOperators(Problem problem, String who) {
        problem.observables().forEach((name, observable) -> {
            if (!(observable instanceof Operator
                    || observable instanceof Observable.Energy
                    || observable instanceof Observable.Momentum))
                throw new ProblemException(
                        Keys.observable(name), who + " cannot take this observable, since it is no fixed operator");
        });
    }

    /** Those of the {@link Keys} that not every method reads, and this one does. The user is warned of the others. */
    default Set<String> settingsUsed(Settings settings) {
        return Set.of();
    }

    /** Whether it takes a momentum as the occupation of {@link Waves}. Otherwise it gets that written out on the sites. */
    default boolean takesWaves() {
        return false;
    }

    /** Whether it sizes its own torus, and so needs none to stand in for a lattice that is infinite or large. */
    default boolean takesAnyLattice() {
        return false;
    }

    /** Whether it gains by a torus in place of the light cone. */
    default boolean usesTranslations() {
        return false;
    }

    /** Whether its results are sums of the series in λ. They then have orders, and their samples can be shared out. */
    default boolean sumsSeries() {
        return false;
    }

    /** Present if more work cannot shrink its error. */
    default Optional<Approximation> approximation() {
        return Optional.empty();
    }

    /** What {@link #solve} would sample, for those who draw the samples elsewhere. */
    default Estimator estimator(Task task) {
        throw new ProblemException(Keys.METHOD, "this run draws no samples");
    }

    /**
     * Sets up as {@link #solve} does, and refuses what that would, for advice on which method to take.
     *
     * @return about how many seconds it would need: 0 if that cannot be told, and infinity if it is not expected to get there
     */
    default double rehearse(Task task) {
        return Double.POSITIVE_INFINITY;
    }

    /**
     * Hands over the estimates by coupling, then time, then observable. When the deadline passes it may leave by
     * {@code CancellationException}, between two couplings' results.
     */
    void solve(Task task, Consumer<List<Estimate>> results);
}
