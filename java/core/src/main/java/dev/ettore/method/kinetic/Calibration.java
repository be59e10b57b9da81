package dev.ettore.method.kinetic;

import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.kinetic.Findings.Column;
import java.util.List;
import java.util.Locale;

/**
 * Makes a value and its error from the closures. The factors are fitted to exact answers, as docs/kinetic.md tells.
 *
 * @param weakLink see {@link WeakLinks}
 */
record Calibration(List<MajoranaObservable> observables, double weakLink) {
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

    /**
     * At half filling orders 2 and 3 are equal, and their gap says nothing of order 4. That adds up over the lag: beside the gap of the two
     * kinds it grows as {@code (λ × lag)²} over the square of the first number, up to the second.
     */
    private static final double SECULAR_LAG = 2;

    private static final double MOST_SECULAR = 0.5;

    /** From this λ × lag on it grows again: the gap of a small system stays bounded, while its levels drift apart. */
    private static final double LONG_LAG = 6;

    /** All gaps of one element of G can vanish at once, so it is never taken to be better than this times {@code g³ min(λt, 4)}, which is of order 4. */
    private static final double LEAST_FOURTH_ORDER = 0.02;

    /** Pairs cross a weak link by resonance, at fourth order, where no closure sees it. This is the most that they add to an observable of norm 1. */
    private static final double RESONANCE = 0.04;

    /** Away from equal times, only the damped closures feel the collisions. */
    static double value(Findings found, int query, boolean hasTwoTimes) {
        return (found.of(Closure.DAMPED_3)[query]
                        + found.of(hasTwoTimes ? Closure.DAMPED_3 : Closure.UNDAMPED_3)[query])
                / 2;
    }

    /** The error of the approximation itself. */
    double spread(Findings found, int query, Query asked) {
        double norm = observables.get(asked.observable()).norm();
        double maturity = Math.min(1, found.of(Column.COUPLING_TIME)[query] / FULL_ORDER_TIME);
        double gaps = asked.hasTwoTimes()
                ? ofTwoTimes(found, query, asked, norm, maturity)
                : ofOneTime(found, query, maturity);
        return gaps * (1 + OPEN_SHELL * Math.pow(found.of(Column.OPEN_SHELL)[query], 2))
                + RESONANCE * norm * Math.min(1, weakLink * Math.abs(asked.furthest())) * Math.pow(maturity, 4);
    }

    private static double ofOneTime(Findings found, int query, double maturity) {
        return DAMPING * found.of(Column.DAMPING_GAP)[query]
                + ORDER
                        * Math.sqrt(maturity)
                        * Math.max(
                                found.of(Column.DAMPED_ORDER_GAP)[query], found.of(Column.UNDAMPED_ORDER_GAP)[query]);
    }

    private static double ofTwoTimes(Findings found, int query, Query asked, double norm, double maturity) {
        double damping = found.of(Column.DAMPING_GAP)[query];
        double coupling = Math.min(2, found.of(Column.RELATIVE_COUPLING)[query]);
        double lagShare = asked.furthest() == 0 ? 0 : Math.abs((asked.left() - asked.right()) / asked.furthest());
        double couplingLag = lagShare * found.of(Column.COUPLING_TIME)[query];
        double secular = Math.min(
                MOST_SECULAR * Math.max(1, Math.pow(couplingLag / LONG_LAG, 2)),
                coupling * coupling + Math.pow(couplingLag / SECULAR_LAG, 2));
        return Math.max(
                TWO_TIME_DAMPING * coupling * coupling * damping
                        + Math.max(TWO_TIME_ORDER * found.of(Column.DAMPED_ORDER_GAP)[query], secular * damping),
                LEAST_FOURTH_ORDER * norm * Math.pow(coupling, 3) * FULL_ORDER_TIME * maturity);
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
