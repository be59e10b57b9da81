package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.Spread;
import java.util.Arrays;

/** The diagrams of one system, for each of its observables and orders. Shared by all workers. */
public interface Diagrams {
    Insertion[] vertices();

    /** They all have the same shape. */
    Insertion[] terms(int observable);

    Spread spread();

    default Anchor anchor(int observable) {
        int places = spread().translations.size();
        return Arrays.stream(terms(observable))
                        .flatMapToInt(term -> Arrays.stream(term.places))
                        .anyMatch(place -> place >= places)
                ? Anchor.NONE
                : Anchor.PLACE;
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
    double frequency();

    /** A new one, for one thread. */
    Integrand integrand(int observable, int order);

    /** The same, but faster for a little noise that has no mean. */
    default Integrand roughIntegrand(int observable, int order) {
        return integrand(observable, order);
    }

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
