package dev.ettore.problem;

/** How ⟨A(t)⟩ is computed. */
public enum Method {
    /** Samples the vertices of the series in λ, and sums everything else by Wick's theorem. */
    SUMMED,
    /** Samples the same series one Majorana monomial at a time, as Zhao, Marvian and Tong do. Far noisier. */
    MONOMIAL,
    /** Evolves state vectors; for small systems. */
    EXACT,
    /** Evolves the observable by Trotter steps, dropping small and long monomials. */
    PROPAGATION,
    /**
     * Solves the Kadanoff–Baym equations through third order, for times beyond the series. It is an approximation, and each of its
     * results says so among its warnings.
     */
    KINETIC
}
