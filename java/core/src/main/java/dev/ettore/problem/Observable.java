package dev.ettore.problem;

import dev.ettore.keys.Keys;
import java.util.List;

/** What is measured. */
public sealed interface Observable permits Operator, Observable.Energy, Observable.Momentum {
    /**
     * {@code n_k} of a {@link LatticeModel}, as {@link Observables#momentum} defines it. The method {@code summed} takes this form as
     * one plane wave, which is far faster than the operator's sum over all pairs of sites.
     *
     * @param k in radians for each cell. A problem file gives k in units of π instead
     */
    record Momentum(List<Double> k, Observables.Spin spin) implements Observable {
        public Momentum {
            k = Require.allFinite(Keys.OBSERVABLES, k);
        }
    }

    /** {@code scale × H}, with the disorder of whichever realization is being run. */
    record Energy(double scale) implements Observable {
        public Energy {
            Require.finite(Keys.OBSERVABLES, scale);
        }
    }
}
