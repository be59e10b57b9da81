package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A Hamiltonian, a state at time 0, and observables by name, which keep their order. */
public record Problem(Model model, State state, Map<String, Observable> observables) {
    public Problem {
        observables = Collections.unmodifiableMap(new LinkedHashMap<>(observables));
    }

    /** A problem with no observables yet. */
    public static Problem of(Model model, State state) {
        return new Problem(model, state, Map.of());
    }

    /** A copy with one more observable. One that is not Hermitian gives two results, {@code name.re} and {@code name.im}. */
    public Problem observe(String name, Observable observable) {
        Map<String, Observable> more = new LinkedHashMap<>(observables);
        if (more.put(name, observable) != null) throw new ProblemException(Keys.observable(name), "this name is taken");
        return new Problem(model, state, more);
    }
}
