package dev.ettore.lattice.drive;

import dev.ettore.formula.Expression;
import dev.ettore.formula.Operation;
import dev.ettore.numeric.ChebyshevSeries;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A formula sampled on one interval. Samples alone would miss a narrow pulse, so the argument of each function is looked at too:
 * nothing can hide between the nodes while the arguments are polynomials that stay in a tame range and cross no switch.
 * The constants are chosen; {@code FormulaTest} checks that they miss no pulse.
 */
final class Probe {
    static final ChebyshevSeries.Nodes NODES = new ChebyshevSeries.Nodes(20);

    /** How far the argument of a sine or an exponential may move, a denominator's ratio of extremes, and the highest plain power. */
    private static final double TAME_CHANGE = 12;

    private static final double TAME_RATIO = 4;
    private static final double TAME_POWER = 8;

    /** Beside a series' size: what its last two terms may hold if it is a polynomial, and what is rounding. */
    private static final double POLYNOMIAL_TAIL = 1e-6;

    private static final double ROUNDING = 1e-14;

    /** An exponential of less than minus this is lost beside any amplitude. */
    private static final double SATURATED = 100;

    private final double from;
    private final double to;

    /** At the {@link #NODES}. */
    final double[] values;

    /** The times at which a {@code step}, {@code abs}, {@code min} or {@code max} switches. */
    final List<Double> switches = new ArrayList<>();

    /** The times at which a denominator passes through 0. */
    final List<Double> poles = new ArrayList<>();

    boolean isTame = true;

    Probe(Expression expression, double from, double to) {
        this.from = from;
        this.to = to;
        values = sample(expression);
    }

    double time(double x) {
        return (from + to) / 2 + x * (to - from) / 2;
    }

    private double[] sample(Expression expression) {
        if (!(expression instanceof Expression.Call call)) return atNodes(j -> expression.at(time(NODES.at(j))));
        double[] first = sample(call.first());
        double[] second = sample(call.second());
        if (isTame) isTame = staysTame(call.operation(), first, second);
        return atNodes(j -> call.operation().apply(first[j], second[j]));
    }

    private static double[] atNodes(IntToDoubleFunction value) {
        return IntStream.range(0, NODES.count()).mapToDouble(value).toArray();
    }

    private record Range(double low, double high) {
        static Range of(double[] values) {
            double[] series = NODES.through(values);
            double swing = ChebyshevSeries.size(series, 1);
            return new Range(series[0] - swing, series[0] + swing);
        }

        double change() {
            return high - low;
        }

        double farthest() {
            return Math.max(-low, high);
        }

        double nearest() {
            return Math.max(0, Math.max(low, -high));
        }
    }

    private boolean staysTame(Operation operation, double[] first, double[] second) {
        return switch (operation) {
            case PLUS, TIMES, SQRT -> true;
            case SIN, COS -> Range.of(first).change() <= TAME_CHANGE;
            case EXP -> exponentIsTame(Range.of(first));
            case TANH ->
                Range.of(first).change() <= TAME_CHANGE / 2 || Range.of(first).nearest() > SATURATED / 4;
            case ABS, STEP -> addCrossings(first, switches);
            case MIN, MAX -> addCrossings(atNodes(j -> first[j] - second[j]), switches);
            case DIVIDE -> denominatorIsTame(second);
            case POWER -> powerIsTame(first, second);
        };
    }

    /** Below 1, an exponential is all in its peak, which is as wide as its argument's change there allows. */
    private static boolean exponentIsTame(Range exponent) {
        return exponent.change() <= TAME_CHANGE || exponent.high < -SATURATED;
    }

    private boolean denominatorIsTame(double[] values) {
        Range range = Range.of(values);
        if (range.farthest() <= TAME_RATIO * range.nearest()) return true;
        addCrossings(values, poles);
        return false;
    }

    private boolean powerIsTame(double[] base, double[] exponent) {
        Range powers = Range.of(exponent);
        if (powers.low > -1e-9 && powers.high <= TAME_POWER && powers.change() < 1e-9) return true;
        Range bases = Range.of(base);
        if (powers.low > 0 && bases.farthest() < 1 && powers.low * Math.log(bases.farthest()) < -SATURATED) return true;
        return denominatorIsTame(base)
                && exponentIsTame(Range.of(atNodes(j -> exponent[j] * Math.log(Math.abs(base[j])))));
    }

    /** Returns whether the values are those of a polynomial, without which its crossings mean nothing. */
    private boolean addCrossings(double[] argument, List<Double> times) {
        double[] series = NODES.through(argument);
        double size = ChebyshevSeries.size(series, 0);
        if (!(ChebyshevSeries.size(series, series.length - 2) <= POLYNOMIAL_TAIL * size)) return false;
        for (double x : ChebyshevSeries.crossings(ChebyshevSeries.chopped(series, ROUNDING * size))) times.add(time(x));
        return true;
    }
}
