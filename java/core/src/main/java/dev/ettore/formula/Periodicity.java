package dev.ettore.formula;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.ArithmeticUtils;

/**
 * Proves from a formula's form that it repeats along one coordinate. The coordinates are whole numbers, so {@code cos(c · x)}, and
 * the cosine of c times any polynomial in them with whole coefficients, repeats after P cells if {@code c P} is a multiple of 2π.
 */
public final class Periodicity {
    /** Stands for a formula that has no such proof. */
    public static final int UNPROVED = 0;

    private static final int LONGEST = 5040;

    /** In radians for each period. A wave number this near to a fraction of 2π is that fraction, rounded. */
    private static final double ROUNDING = 1e-11;

    private static final int MOST_COEFFICIENTS = 256;

    private final Expression.Variable coordinate;

    private Periodicity(Expression.Variable coordinate) {
        this.coordinate = coordinate;
    }

    /** A period in cells, which need not be the shortest. */
    public static int of(Expression expression, Expression.Variable coordinate) {
        return new Periodicity(coordinate).period(expression);
    }

    /** The period of two formulas together. */
    public static int common(int first, int second) {
        int both = ArithmeticUtils.lcm(first, second);
        return both <= LONGEST ? both : UNPROVED;
    }

    private int period(Expression expression) {
        if (expression instanceof Expression.BySite || expression == coordinate) return UNPROVED;
        if (!(expression instanceof Expression.Call call)) return 1;
        int ofArguments = common(period(call.first()), period(call.second()));
        if (ofArguments != UNPROVED) return ofArguments;
        if (call.operation() == Operation.SIN || call.operation() == Operation.COS)
            return periodOfAngle(call.first(), 1);
        boolean alternates = call.operation() == Operation.POWER && call.first().equals(new Expression.Constant(-1));
        return alternates ? periodOfAngle(call.second(), Math.PI) : UNPROVED;
    }

    /** After how many cells {@code factor × angle} has changed by a multiple of 2π, wherever it starts. */
    private int periodOfAngle(Expression angle, double factor) {
        int own = period(angle);
        if (own != UNPROVED) return own;
        if (angle instanceof Expression.Call(Operation operation, Expression first, Expression second)) {
            if (operation == Operation.PLUS) return common(periodOfAngle(first, factor), periodOfAngle(second, factor));
            if (operation == Operation.TIMES && first instanceof Expression.Constant scale)
                return periodOfAngle(second, factor * scale.value());
            if ((operation == Operation.TIMES || operation == Operation.DIVIDE)
                    && second instanceof Expression.Constant scale)
                return periodOfAngle(first, operation.apply(factor, scale.value()));
        }
        return coefficients(angle).stream()
                .mapToInt(coefficient -> periodOfWave(factor * coefficient))
                .reduce(Periodicity::common)
                .orElse(UNPROVED);
    }

    private static int periodOfWave(double waveNumber) {
        return IntStream.rangeClosed(1, LONGEST)
                .filter(period -> Math.abs(Math.IEEEremainder(waveNumber * period, 2 * Math.PI)) <= ROUNDING)
                .findFirst()
                .orElse(UNPROVED);
    }

    /** Those of a polynomial in the coordinates. None, if it is something else. */
    private static List<Double> coefficients(Expression expression) {
        if (expression instanceof Expression.Constant constant) return List.of(constant.value());
        if (expression instanceof Expression.Variable variable)
            return variable == Expression.Variable.T ? List.of() : List.of(1.0);
        if (!(expression instanceof Expression.Call call)) return List.of();
        List<Double> first = coefficients(call.first());
        List<Double> second = coefficients(call.second());
        if (first.isEmpty() || second.isEmpty() || first.size() * second.size() > MOST_COEFFICIENTS) return List.of();
        double number = call.second() instanceof Expression.Constant constant ? constant.value() : Double.NaN;
        return switch (call.operation()) {
            case PLUS ->
                Stream.concat(first.stream(), second.stream()).distinct().toList();
            case TIMES ->
                first.stream()
                        .flatMap(a -> second.stream().map(b -> a * b))
                        .distinct()
                        .toList();
            case DIVIDE -> first.stream().map(a -> a / number).toList();
            case POWER ->
                number >= 0 && number % 1 == 0 && first.stream().allMatch(a -> a % 1 == 0) ? List.of(1.0) : List.of();
            default -> List.of();
        };
    }
}
