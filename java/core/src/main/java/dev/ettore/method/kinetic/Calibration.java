package dev.ettore.method.kinetic;

import dev.ettore.method.kinetic.ClosureTable.Column;
import dev.ettore.method.kinetic.equations.Closure;
import dev.ettore.method.kinetic.system.KineticSystem;
import dev.ettore.method.kinetic.system.Query;
import dev.ettore.method.kinetic.system.Scales;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * Makes a value and an estimate of its error from the closures. With d the difference between the two steppers, o that between the two
 * orders, g the {@link Scales#relativeCoupling}, f the {@link KineticSystem#openShell}, and {@code m = min(1, λt / 4)}, the spread is
 *
 * <pre>
 * one time    1.5 d + 1.2 o √m
 * two times   max(0.5 g² d + max(2 o, s d), 0.02 g³ · 4m · norm)      s = min(g² + (u / 2)², 0.5 max(1, (u / 6)²)), u = λ × lag
 * </pre>
 *
 * times {@code 1 + 36 f²}, plus {@code 0.04 min(1, J't) m⁴ · norm}. In it g counts up to 2.
 *
 * @param weakLink J', from {@link WeakLinks}
 * @param factors other than those in use only while they are being fitted
 */
record Calibration(double weakLink, ToDoubleFunction<Factor> factors) {
    /** The range of the problems that the factors were tuned on: g, and λt. */
    private static final double MOST_COUPLING = 1;

    private static final double MOST_COUPLING_TIME = 24;

    /** Chosen: past that range g counts up to this, which keeps it finite where a site has no hop. */
    private static final double COUPLING_CAP = 2;

    /** Round numbers, tuned on exact answers. {@code ci/fit-kinetic} fits them anew, and docs/kinetic.md says how the two compare. */
    enum Factor {
        /** On d and on o. */
        DAMPING(1.5),
        ORDER(1.2),
        /** Before this λt, the next order is much smaller than the last. */
        FULL_ORDER_TIME(4),
        /** At two times the GKBA is wrong at second order, so d counts times g². */
        TWO_TIME_DAMPING(0.5),
        TWO_TIME_ORDER(2),
        /** In a partly filled degenerate shell, correlations grow while G stands still, so the closures agree too well. */
        OPEN_SHELL(36),
        /** At half filling o vanishes, and s stands for the secular terms of order 4. It grows on this scale of u, up to a plateau. */
        SECULAR_LAG(2),
        SECULAR_PLATEAU(0.5),
        /** From this u on it grows again: the d of a small system stays finite, while its levels drift apart. */
        LONG_LAG(6),
        /** All differences of one element of G can vanish at once, but its fourth order does not. */
        LEAST_FOURTH_ORDER(0.02),
        /** Pairs cross a weak link by resonance, at fourth order, where no closure sees it. */
        RESONANCE(0.04),
        /** A hop is weak below this share of the strongest one at either of its ends. */
        WEAK_HOP(0.6);

        final double inUse;

        Factor(double inUse) {
            this.inUse = inUse;
        }
    }

    Calibration(double weakLink) {
        this(weakLink, factor -> factor.inUse);
    }

    /** Away from equal times, only the damped closures feel the collisions. */
    static double value(ClosureTable table, int q, boolean hasTwoTimes) {
        double damped = table.of(Closure.DAMPED_3)[q];
        return hasTwoTimes ? damped : (damped + table.of(Closure.UNDAMPED_3)[q]) / 2;
    }

    /** The error of the approximation itself, for the query that is number q of the table. */
    double spread(ClosureTable table, int q, Query query) {
        double m = Math.min(1, table.of(Column.COUPLING_TIME)[q] / of(Factor.FULL_ORDER_TIME));
        double f = table.of(Column.OPEN_SHELL)[q];
        double differences = query.hasTwoTimes() ? ofTwoTimes(table, q, query, m) : ofOneTime(table, q, m);
        double crossing = Math.min(1, weakLink * Math.abs(query.furthest()));
        return differences * (1 + of(Factor.OPEN_SHELL) * Math.pow(f, 2))
                + of(Factor.RESONANCE) * query.norm() * crossing * Math.pow(m, 4);
    }

    private double ofOneTime(ClosureTable table, int q, double m) {
        double d = table.of(Column.DAMPING_DIFFERENCE)[q];
        double o = Math.max(table.of(Column.DAMPED_ORDER_DIFFERENCE)[q], table.of(Column.UNDAMPED_ORDER_DIFFERENCE)[q]);
        return of(Factor.DAMPING) * d + of(Factor.ORDER) * Math.sqrt(m) * o;
    }

    private double ofTwoTimes(ClosureTable table, int q, Query query, double m) {
        double d = table.of(Column.DAMPING_DIFFERENCE)[q];
        double o = table.of(Column.DAMPED_ORDER_DIFFERENCE)[q];
        double g = Math.min(COUPLING_CAP, table.of(Column.RELATIVE_COUPLING)[q]);
        double u = query.lag() == 0 ? 0 : query.lag() / Math.abs(query.furthest()) * table.of(Column.COUPLING_TIME)[q];
        double s = Math.min(
                g * g + Math.pow(u / of(Factor.SECULAR_LAG), 2),
                of(Factor.SECULAR_PLATEAU) * Math.max(1, Math.pow(u / of(Factor.LONG_LAG), 2)));
        return Math.max(
                of(Factor.TWO_TIME_DAMPING) * g * g * d + Math.max(of(Factor.TWO_TIME_ORDER) * o, s * d),
                of(Factor.LEAST_FOURTH_ORDER) * query.norm() * Math.pow(g, 3) * of(Factor.FULL_ORDER_TIME) * m);
    }

    private double of(Factor factor) {
        return factors.applyAsDouble(factor);
    }

    static boolean holds(double relativeCoupling, double couplingTime) {
        return !exceeds(relativeCoupling, MOST_COUPLING) && !exceeds(couplingTime, MOST_COUPLING_TIME);
    }

    /** By more than rounding. */
    private static boolean exceeds(double value, double limit) {
        return value > limit * (1 + 1e-9);
    }

    /** Why that estimate does not hold, or nothing. */
    static String doubt(ClosureTable table, int q) {
        double impossibleFrom = table.of(Column.IMPOSSIBLE_FROM)[q];
        double couplingTime = table.of(Column.COUPLING_TIME)[q];
        if (couplingTime > 0 && exceeds(table.of(Column.RELATIVE_COUPLING)[q], MOST_COUPLING))
            return "the interaction is stronger than the kinetic error was calibrated for, which is twice the hopping on a site and the hopping on a bond";
        if (impossibleFrom < Double.POSITIVE_INFINITY)
            return String.format(
                    Locale.ROOT,
                    "an occupation left [0, 1] at |t| = %.3g, so the kinetic equations no longer hold; shorten the time, or weaken the interaction",
                    impossibleFrom);
        if (exceeds(couplingTime, MOST_COUPLING_TIME))
            return "the kinetic error was calibrated only up to interaction \u00d7 time = " + (int) MOST_COUPLING_TIME;
        return "";
    }
}
