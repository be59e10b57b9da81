package dev.ettore.method.summed.diagram;

/** {@code i^k Tr ρ₀ [V_1, [⋯ [V_k, A]]]} for one observable and order. One thread. */
public interface Integrand {
    /** Writes each lane's real part, times the coefficient of its term of the observable but not those of its vertices. */
    void evaluate(Draw draw, double[] out);
}
