package dev.ettore.lattice.motion;

import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.numeric.ChebyshevSeries;
import dev.ettore.numeric.pool.Deadline;

/**
 * The times from 0 to an end, cut into patches on each of which a wave is a polynomial of degree 7 in u. Across a patch, u runs from −1
 * to 1, away from time 0. Shared by all workers.
 */
public sealed interface Patches permits EvenPatches, DrivenPatches {
    /** The values of u at which such a polynomial is fitted. */
    ChebyshevSeries.Nodes NODES = new ChebyshevSeries.Nodes(TERMS);

    static Patches of(FreeDynamics dynamics, double end, Deadline deadline) {
        return dynamics instanceof DrivenDynamics driven
                ? new DrivenPatches(driven, end, deadline)
                : new EvenPatches(EvenPatches.count(dynamics.frequency() * Math.abs(end)), end);
    }

    int count();

    /** The number of a time's patch, plus the share of it that is past. */
    double position(double time);

    /** The time at which this share of a patch is past. */
    double time(int patch, double share);

    default double timeOfNode(int patch, int node) {
        return time(patch, (1 + NODES.at(node)) / 2);
    }

    /** The u of a position. */
    static float within(double position) {
        return (float) (2 * (position - (int) position) - 1);
    }
}
