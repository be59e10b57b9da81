package dev.ettore.kinetic;

import dev.ettore.kinetic.Findings.Column;
import java.util.Locale;

/** Makes a value and its error from the closures. The factors are fitted to exact answers, as docs/kinetic.md tells. */
final class Calibration {
    /** The range of that fit: {@link Scales#relativeCoupling}, and λt. */
    static final double MOST_COUPLING = 1;

    static final double MOST_COUPLING_TIME = 24;

    /** The factors on the gaps between the two kinds of closure, and between the two orders. */
    private static final double DAMPING = 1.5;

    private static final double ORDER = 1.2;

    /** Before this λt, the next order is much smaller than the last. */
    private static final double FULL_ORDER_TIME = 4;

    /** The same factors for two times. There an undamped closure is wrong at second order, so its gap counts times λ². */
    private static final double TWO_TIME_DAMPING = 0.5;

    private static final double TWO_TIME_ORDER = 2;

    /** In a degenerate shell that is partly filled, correlations grow while G stands still, so the closures agree better than they should. */
    private static final double OPEN_SHELL = 36;

    private Calibration() {}

    /** Away from equal times, only the damped closures feel the collisions. */
    static double value(Findings found, int query, boolean hasTwoTimes) {
        return (found.of(Closure.DAMPED_3)[query]
                        + found.of(hasTwoTimes ? Closure.DAMPED_3 : Closure.UNDAMPED_3)[query])
                / 2;
    }

    /** The error of the approximation itself. */
    static double spread(Findings found, int query, boolean hasTwoTimes) {
        double damping = found.of(Column.DAMPING_GAP)[query];
        double order = found.of(Column.DAMPED_ORDER_GAP)[query];
        double spread = hasTwoTimes
                ? TWO_TIME_DAMPING * Math.pow(Math.min(2, found.of(Column.RELATIVE_COUPLING)[query]), 2) * damping
                        + TWO_TIME_ORDER * order
                : DAMPING * damping
                        + ORDER
                                * Math.sqrt(Math.min(1, found.of(Column.COUPLING_TIME)[query] / FULL_ORDER_TIME))
                                * Math.max(order, found.of(Column.UNDAMPED_ORDER_GAP)[query]);
        return spread * (1 + OPEN_SHELL * Math.pow(found.of(Column.OPEN_SHELL)[query], 2));
    }

    static boolean holds(double relativeCoupling, double couplingTime) {
        return relativeCoupling <= MOST_COUPLING * (1 + 1e-9) && couplingTime <= MOST_COUPLING_TIME * (1 + 1e-9);
    }

    /** Why that error cannot be trusted, or nothing. */
    static String doubt(Findings found, int query) {
        double impossibleFrom = found.of(Column.IMPOSSIBLE_FROM)[query];
        double couplingTime = found.of(Column.COUPLING_TIME)[query];
        if (couplingTime > 0 && found.of(Column.RELATIVE_COUPLING)[query] > MOST_COUPLING * (1 + 1e-9))
            return "the interaction is stronger than the kinetic error was calibrated for, which is twice the hopping on a site and the hopping on a bond";
        if (impossibleFrom < Double.POSITIVE_INFINITY)
            return String.format(
                    Locale.ROOT,
                    "an occupation left [0, 1] at |t| = %.3g, so the kinetic equations no longer hold; shorten the time, or weaken the interaction",
                    impossibleFrom);
        if (couplingTime > MOST_COUPLING_TIME * (1 + 1e-9))
            return String.format(
                    Locale.ROOT,
                    "the kinetic error was calibrated only up to interaction \u00d7 time = %.0f",
                    MOST_COUPLING_TIME);
        return "";
    }
}
