package dev.ettore.formula;

/** What a formula can do to one number or two. The results are the same on every machine. */
public enum Operation {
    PLUS(2),
    TIMES(2),
    DIVIDE(2),
    POWER(2),
    MIN(2),
    MAX(2),
    SIN(1),
    COS(1),
    EXP(1),
    TANH(1),
    SQRT(1),
    ABS(1),
    STEP(1);

    final int arguments;

    Operation(int arguments) {
        this.arguments = arguments;
    }

    /** One of a single argument ignores {@code b}. */
    public double apply(double a, double b) {
        return switch (this) {
            case PLUS -> a + b;
            case TIMES -> a * b;
            case DIVIDE -> a / b;
            case POWER -> StrictMath.pow(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SIN -> StrictMath.sin(a);
            case COS -> StrictMath.cos(a);
            case EXP -> StrictMath.exp(a);
            case TANH -> StrictMath.tanh(a);
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
            case STEP -> Double.isNaN(a) ? a : a >= 0 ? 1 : 0;
        };
    }

    public Expression of(Expression argument) {
        return of(argument, Expression.Constant.ZERO);
    }

    /** Numbers are worked out at once, so a formula with no variable is a {@link Expression.Constant}. */
    public Expression of(Expression first, Expression second) {
        return first instanceof Expression.Constant a && second instanceof Expression.Constant b
                ? new Expression.Constant(apply(a.value(), b.value()))
                : new Expression.Call(this, first, second);
    }

    /** A number times an expression, with no operation where that is 0 or 1. */
    public static Expression scaled(double factor, Expression expression) {
        if (factor == 0) return Expression.Constant.ZERO;
        return factor == 1 ? expression : TIMES.of(new Expression.Constant(factor), expression);
    }
}
