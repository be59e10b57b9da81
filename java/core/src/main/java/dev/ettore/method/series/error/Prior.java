package dev.ettore.method.series.error;

/**
 * What is known of a series before any of it is sampled.
 *
 * @param norm the observable's Majorana 1-norm
 * @param degree its highest degree
 * @param lambdaT the interaction's rate times the time
 * @param zerosPersist whether low orders that vanish sample by sample rule out a signal at higher ones
 */
public record Prior(double norm, int degree, double lambdaT, boolean zerosPersist) {
    /** The least weight of a walk of order k that does not end in zero: {@code norm Π_{j<k} (degree + 2j) (λt)^k / k!}. */
    public double walkWeight(int order) {
        double weight = norm;
        for (int k = 0; k < order; k++) weight *= (degree + 2.0 * k) * lambdaT / (k + 1);
        return weight;
    }
}
