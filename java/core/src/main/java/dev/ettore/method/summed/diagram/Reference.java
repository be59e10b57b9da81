package dev.ettore.method.summed.diagram;

/** The covariance {@code Γ_ab} that vertices are ordered against. It is read only within a vertex, and need not be that of a state. */
public interface Reference {
    double get(int a, int b);
}
