package dev.ettore.diagram;

import dev.ettore.free.Spread;

/** The diagrams of one system, for each of its observables and orders. Shared by all workers. */
public interface Diagrams {
    Insertion[] vertices();

    /** They all have the same shape. */
    Insertion[] terms(int observable);

    Spread spread();

    /** The fastest phase that one particle gains in unit time. */
    double frequency();

    /** A new one, for one thread. */
    Integrand integrand(int observable, int order);

    /** The operations of one sample, with its draw. */
    double sampleCost(int observable, int order);

    default Quadrature quadrature(int observable, double time, int order, double tolerance) {
        return Quadrature.NONE;
    }
}
