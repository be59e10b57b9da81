package dev.ettore.method;

import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.state.InitialState;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A problem as the methods get it, with every derived observable broken into parts that they can take.
 *
 * @param problem its observables are operators, momenta, and the part of the energy that is not driven
 * @param twoTimes they follow those
 * @param freeParts by name, what the parts of an energy are with no interaction
 * @param finiteSize is there if the problem's lattice stands in for a larger one
 * @param isFree whether it is to be solved under H₀ alone
 */
public record Posed(
        Problem problem,
        List<MajoranaObservable> twoTimes,
        Map<String, Observable> freeParts,
        @Nullable FiniteSize finiteSize,
        boolean isFree) {
    /**
     * A torus in place of a lattice that is infinite or too large.
     *
     * @param states by component of the mixture
     * @param error an estimate of the finite-size error, for an observable of norm 1
     * @param variant differs between the tori that different targets give, and is never 0. Checkpoints hold it
     */
    public record FiniteSize(List<InitialState> states, double error, List<String> warnings, int variant) {}

    public static Posed of(Problem problem) {
        return new Posed(problem, List.of(), Map.of(), null, false);
    }

    Posed withoutInteraction() {
        Map<String, Observable> observables = new LinkedHashMap<>(problem.observables());
        observables.putAll(freeParts);
        Problem free = new Problem(problem.model(), problem.state(), observables);
        return new Posed(free, twoTimes, Map.of(), finiteSize, true);
    }

    /** These times, and the others that its two-time functions need with them. */
    public Span span(List<Double> times) {
        Span own = Span.of(times);
        List<Double> all = new ArrayList<>(List.of(own.earliest(), own.latest()));
        for (MajoranaObservable observable : twoTimes) {
            TwoTime.Times rule = Objects.requireNonNull(observable.twoTime()).times();
            all.addAll(List.of(rule.left(Collections.max(times)), rule.right(0)));
        }
        return Span.of(all);
    }
}
