package dev.ettore.method.kinetic;

/**
 * How finely the equations are solved.
 *
 * @param phase by how much the fastest collision turns in one stride
 * @param memory the longest lag that is remembered, which may be infinite
 * @param room the length of a torus that stands in for a larger lattice, over the one that this memory suggests
 */
record Resolution(double phase, double memory, double room) {
    /** The coarsest steps then turn it by 5, and by 2π they would no longer see it. */
    static final double COARSEST_PHASE = 10;

    /** The change of G at which a step's iteration ends. It falls with the step as the extrapolated error does. */
    double tolerance(double target) {
        return Math.max(1e-13, Math.min(target / 20, 5e-5) * Math.pow(phase / COARSEST_PHASE, 6));
    }

    Resolution finer(double factor) {
        return new Resolution(phase / factor, memory, room);
    }

    Resolution remembering(double lag) {
        return new Resolution(phase, lag, room);
    }

    Resolution wider(double factor) {
        return new Resolution(phase, memory, room * factor);
    }
}
