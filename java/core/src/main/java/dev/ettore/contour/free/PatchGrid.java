package dev.ettore.contour.free;

import dev.ettore.numeric.pool.Deadline;

/** The times from 0 to an end, in patches on each of which a wave is a polynomial of degree 7. */
interface PatchGrid {
    static PatchGrid of(FreeDynamics dynamics, double end) {
        return dynamics instanceof DrivenDynamics driven
                ? new DrivenPatches(driven, end, Deadline.none())
                : new Even(Patches.count(dynamics.frequency() * Math.abs(end)), end);
    }

    int count();

    /** The number of a time's patch, plus the share of it that is past. */
    double position(double time);

    /** The time at which this share of a patch is past. */
    double time(int patch, double share);

    record Even(int count, double end) implements PatchGrid {
        /** A little spare, so that the end stays inside the last patch. */
        @Override
        public double position(double time) {
            return Math.abs(time) * (count / Math.abs(end) * (1 - 1e-12));
        }

        @Override
        public double time(int patch, double share) {
            return end * (patch + share) / count;
        }
    }
}
