package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.Spread;

/** The diagrams of one system, for each of its observables and orders. Shared by all workers. */
public interface Diagrams {
    default Insertion[] vertices() {
        return general().vertices();
    }

    /** They all have the same shape. */
    default Insertion[] terms(int observable) {
        return general().terms(observable);
    }

    default Spread spread() {
        return general().spread();
    }

    default Anchor anchor(int observable) {
        int places = spread().translations.size();
        return Insertion.places(terms(observable)).anyMatch(place -> place >= places) ? Anchor.NONE : Anchor.PLACE;
    }

    /** The time up to which vertices count, for an observable at this one. */
    default double horizon(int observable, double time) {
        return time;
    }

    /** A time before the horizon at which the integrand jumps, or 0. */
    default double jump(int observable, double time) {
        return 0;
    }

    /** Whether some observable is made of waves. */
    default boolean hasWaves() {
        return general().sectors.getFirst().orbitals().waves().count() > 0;
    }

    /** Whether the translations keep every such observable. */
    default boolean wavesRepeat() {
        return general().wavesRepeat;
    }

    /** The same diagrams with no shortcut. */
    WickDiagrams general();

    /** The fastest phase that one particle gains in unit time. */
    default double frequency() {
        return general().frequency();
    }

    /** A new one, for one thread. A rough one may be faster, for a little noise that has no mean. */
    Integrand integrand(int observable, int order, boolean rough);

    /** For observables made of waves that differ in nothing but those. */
    default FamilyIntegrand familyIntegrand(int[] family, int order, boolean rough) {
        return new WickFamily(general(), family[0], order, rough && general().hasZeroPivots);
    }

    /** The operations that one sample of such a family takes for each member. */
    default double familyCost(int[] family, int order) {
        return WickFamily.cost(general(), family, order);
    }

    /** The operations of one sample, with its draw. */
    double sampleCost(int observable, int order);

    default Quadrature quadrature(int observable, double time, int order, double tolerance) {
        return Quadrature.NONE;
    }
}
