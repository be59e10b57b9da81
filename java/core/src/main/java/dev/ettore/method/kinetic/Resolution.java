package dev.ettore.method.kinetic;

/**
 * How finely the equations are solved.
 *
 * @param phase by how much the fastest collision turns in one interval
 * @param memory the longest lag that is remembered, which may be infinite
 * @param torusFactor the length of a torus that stands in for a larger lattice, over the one that this memory suggests
 */
record Resolution(double phase, double memory, double torusFactor) {
    /** Chosen below 4π: the coarsest steps then turn it by 5, and by 2π they would no longer see it. */
    static final double COARSEST_PHASE = 10;

    /** Chosen: at that phase an iteration ends at this share of the target, or at this change. The step's error counts what it leaves. */
    private static final double TOLERANCE_OF_TARGET = 0.05;

    private static final double MOST_TOLERANCE = 5e-5;
    private static final double ROUNDING = 1e-13;

    /** The change of G at which a step's iteration ends. It falls with the step as the extrapolated error does. */
    double tolerance(double target) {
        double coarsest = Math.min(TOLERANCE_OF_TARGET * target, MOST_TOLERANCE);
        return Math.max(ROUNDING, coarsest * Math.pow(phase / COARSEST_PHASE, 6));
    }

    Resolution finer(double factor) {
        return new Resolution(phase / factor, memory, torusFactor);
    }

    Resolution remembering(double lag) {
        return new Resolution(phase, lag, torusFactor);
    }

    Resolution wider(double factor) {
        return new Resolution(phase, memory, torusFactor * factor);
    }
}
