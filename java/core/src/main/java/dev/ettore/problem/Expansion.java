package dev.ettore.problem;

/** How much of the interaction moves into H₀ before the series is formed. The sum is the same; the terms differ. */
public enum Expansion {
    /**
     * The mean field of the initial state for a state in equilibrium with the model. Otherwise {@link #PLAIN}, or the
     * mean field's time average where that is strong and neither the order nor the samples are fixed.
     */
    AUTO,
    /** The quadratic Majorana part, which turns {@code n↑n↓} into {@code (n↑ − ½)(n↓ − ½)}. */
    PLAIN,
    /** The Hartree–Fock field of the initial state. */
    MEAN_FIELD
}
