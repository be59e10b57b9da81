package dev.ettore.method.summed.diagram;

/** The {@link Integrand} of several observables of one shape at the same vertices. One thread. */
public interface FamilyIntegrand {
    /** Writes the lanes of each of these members. No digit of one depends on which others are there. */
    void evaluate(Draw draw, int[] members, double[][] out);
}
