package dev.ettore.problem;

import dev.ettore.keys.Keys;

/** What is measured. */
public sealed interface Observable permits Operator, Observable.Energy {
    /** {@code scale × H}, with the disorder of whichever realization is being run. */
    record Energy(double scale) implements Observable {
        public Energy {
            Require.finite(Keys.OBSERVABLES, scale);
        }
    }
}
