package dev.ettore.free;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.Spectrum;
import dev.ettore.pool.Deadline;
import java.util.Arrays;

/**
 * Freely evolved single-particle operators, in the basis W that makes the state diagonal. Two rows z and z' give the
 * anticommutator {@code Σ z̄ z'} and the state's correlation {@code Σ weights z̄ z'} in one pass.
 */
public final class FreeField {
    public final Propagator propagator;
    public final double[] weights;
    public final Spread spread;

    /** Whether the basis is that of the sites. */
    public final boolean local;

    /**
     * The field of h in a state.
     *
     * @param state has {@code weights / scale} as its eigenvalues
     * @param group the consecutive rows that make one place
     */
    public FreeField(
            Hermitian h,
            Hermitian state,
            double scale,
            int group,
            Propagator.Span span,
            Backend backend,
            Deadline deadline) {
        Propagator.requireWithinLimit(h, span);
        boolean[] diagonal = {true};
        state.forEach((i, j, _, _) -> diagonal[0] &= i == j);
        local = diagonal[0];
        Spectrum spectrum = state.spectrum(backend, deadline);
        if (local) {
            propagator = Propagator.of(h, null, span, backend, deadline);
            spread = new Spread(h, propagator, span, group, deadline);
        } else {
            spread = new Spread(h, Propagator.of(h, null, span, backend, deadline), span, group, deadline);
            propagator = Propagator.of(h, spectrum.vectors, span, backend, deadline);
        }
        weights = Arrays.copyOf(
                Arrays.stream(spectrum.values).map(value -> scale * value).toArray(), propagator.length());
    }
}
