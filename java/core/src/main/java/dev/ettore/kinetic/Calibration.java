package dev.ettore.kinetic;

import dev.ettore.kinetic.Findings.Column;
import java.util.Locale;

/** Makes a value and its error from the closures. The factors are fitted to exact answers, as docs/theory.md tells. */
final class Calibration {
    /** The range of that fit: {@link Scales#relativeCoupling}, and λt. */
    static final double MOST_COUPLING = 1;

    static final double MOST_COUPLING_TIME = 24;

    private Calibration() {}

    /** Away from equal times, only the damped closures feel the collisions. */
    static double value(Findings found, int query, boolean hasTwoTimes) {
        return found.of(hasTwoTimes ? Closure.DAMPED_3 : Closure.UNDAMPED_3)[query];
    }

    /** The error of the approximation itself. */
    static double spread(Findings found, int query, boolean hasTwoTimes, double norm) {
        return found.of(Column.DAMPING_GAP)[query] + found.of(Column.UNDAMPED_ORDER_GAP)[query];
    }

    /** Why that error cannot be trusted, or nothing. */
    static String doubt(Findings found, int query) {
        double impossibleFrom = found.of(Column.IMPOSSIBLE_FROM)[query];
        double couplingTime = found.of(Column.COUPLING_TIME)[query];
        if (couplingTime > 0 && found.of(Column.RELATIVE_COUPLING)[query] > MOST_COUPLING * (1 + 1e-9))
            return "the interaction is stronger than the kinetic error was calibrated for, which is twice the hopping on a site and the hopping on a bond";
        if (impossibleFrom < Double.POSITIVE_INFINITY)
            return String.format(Locale.ROOT, "an occupation left [0, 1] at |t| = %.3g, so the kinetic equations no longer hold; shorten the time, or weaken the interaction", impossibleFrom);
        if (couplingTime > MOST_COUPLING_TIME * (1 + 1e-9))
            return String.format(Locale.ROOT, "the kinetic error was calibrated only up to interaction \u00d7 time = %.0f", MOST_COUPLING_TIME);
        return "";
    }
}
