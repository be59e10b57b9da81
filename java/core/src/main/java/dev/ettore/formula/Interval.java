package dev.ettore.formula;

import java.util.Arrays;
import java.util.function.Function;

/** Interval arithmetic: the values that a formula can take, or more. An end is NaN where nothing can be said. */
public record Interval(double low, double high) {
    private static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN);

    /** For a formula whose variables lie in these intervals. */
    public static Interval of(Expression expression, Function<Expression.Variable, Interval> variables) {
        return switch (expression) {
            case Expression.Constant constant -> spanning(constant.value());
            case Expression.Variable variable -> variables.apply(variable);
            case Expression.Schedule _, Expression.BySite _ -> UNKNOWN;
            case Expression.Call call ->
                of(call.operation(), of(call.first(), variables), of(call.second(), variables));
        };
    }

    private static Interval of(Operation operation, Interval a, Interval b) {
        return switch (operation) {
            case PLUS, TIMES, MIN, MAX, EXP, TANH, SQRT, STEP -> atCorners(operation, a, b);
            case DIVIDE -> b.avoidsZero() ? atCorners(operation, a, b) : UNKNOWN;
            case SIN, COS -> a.width() == 0 ? atCorners(operation, a, b) : new Interval(-1, 1);
            case ABS -> a.magnitudes();
            case POWER -> power(a, b);
        };
    }

    private static Interval power(Interval base, Interval exponent) {
        boolean isWhole = exponent.width() == 0 && exponent.low == Math.rint(exponent.low);
        if (isWhole && exponent.low % 2 == 0) return atCorners(Operation.POWER, base.magnitudes(), exponent);
        return base.low >= 0 || (isWhole && (exponent.low > 0 || base.avoidsZero()))
                ? atCorners(Operation.POWER, base, exponent)
                : UNKNOWN;
    }

    /** For an operation that is monotonic in each argument. */
    private static Interval atCorners(Operation operation, Interval a, Interval b) {
        return spanning(
                operation.apply(a.low, b.low),
                operation.apply(a.low, b.high),
                operation.apply(a.high, b.low),
                operation.apply(a.high, b.high));
    }

    private static Interval spanning(double... values) {
        return new Interval(
                Arrays.stream(values).min().orElseThrow(),
                Arrays.stream(values).max().orElseThrow());
    }

    private Interval magnitudes() {
        return spanning(Math.abs(low), Math.abs(high), avoidsZero() ? Math.abs(low) : 0);
    }

    private boolean avoidsZero() {
        return low > 0 || high < 0;
    }

    public double width() {
        return high - low;
    }
}
