package dev.ettore.method.series;

/**
 * What is expected of a series before any of it is sampled.
 *
 * @param norm the observable's Majorana 1-norm
 * @param degree its highest degree
 * @param lambdaT the interaction's rate times the time
 * @param silenceHolds whether low orders that vanish sample by sample rule out a signal at higher ones
 */
record Prior(double norm, int degree, double lambdaT, boolean silenceHolds) {
    /** The legs of a vertex. Each order is taken to bring this many ways to join, or the degree if that is more. */
    private static final int LEGS = 4;

    private static final int SUMMED_ORDERS = 400;

    /** The sum of the orders above {@code top}, if that of {@code order} has this size and the rest follow a factorial law. */
    double factorialTail(double size, int order, int top) {
        double term = size;
        double sum = 0;
        for (int k = order + 1; k <= top + SUMMED_ORDERS && term > 1e-6 * sum && sum <= norm; k++) {
            term *= Math.max(LEGS, degree) * lambdaT / k;
            if (k > top) sum += term;
        }
        return sum <= norm ? sum : Double.POSITIVE_INFINITY;
    }

    /** The least weight of a walk of this order that does not end in zero. */
    double walkWeight(int order) {
        double weight = norm;
        for (int k = 0; k < order; k++) weight *= (degree + 2.0 * k) * lambdaT / (k + 1);
        return weight;
    }
}
