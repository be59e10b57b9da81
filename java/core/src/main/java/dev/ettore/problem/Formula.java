package dev.ettore.problem;

import dev.ettore.formula.Expression;
import dev.ettore.formula.FormulaParser;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A strength that may change in time, and from site to site.
 * {@snippet :
 * var ramp = Model.hubbard(Lattice.square(4), 0).with(LatticeModel.Parameter.INTERACTION, Formula.parse("2 * min(t, 1)"));
 * assert ramp.isDriven();
 * }
 */
public final class Formula {
    private static final int MAX_POINTS = 10_000;
    private static final String SCHEDULE = "schedule";

    private final Expression expression;
    /** Null for a constant, since those are made for every bond and seldom printed. */
    private final @Nullable String text;

    private Formula(Expression expression, @Nullable String text) {
        this.expression = expression;
        this.text = text;
    }

    /** A constant. */
    public static Formula of(double value) {
        return new Formula(new Expression.Constant(value), null);
    }

    /**
     * Reads a formula in the time {@code t}, the cell's coordinates {@code x}, {@code y}, {@code z}, and the place {@code b} in the cell.
     * It has {@code + - * / ^}, {@code pi}, {@code sin cos exp tanh sqrt abs min max}, and {@code step(u)}, which is 1 for u ≥ 0.
     *
     * @throws ProblemException with the column of a fault
     */
    public static Formula parse(String text) {
        return new Formula(
                FormulaParser.parse(text, (column, reason) -> new ProblemException("column " + column, reason)), text);
    }

    /** Linear in time between these points, and constant outside them. The times must increase. */
    public static Formula schedule(List<Double> times, List<Double> values) {
        if (times.size() != values.size() || times.isEmpty() || times.size() > MAX_POINTS)
            throw new ProblemException(
                    SCHEDULE,
                    "needs as many values as times, from 1 to the limit of " + MAX_POINTS + ", not " + values.size()
                            + " and " + times.size());
        List<Double> at = Require.allFinite(SCHEDULE, times).stream()
                .map(time -> time + 0.0)
                .toList();
        for (int i = 1; i < at.size(); i++) {
            if (at.get(i) <= at.get(i - 1))
                throw new ProblemException(
                        SCHEDULE,
                        "the times must increase, but " + at.get(i) + " follows " + at.get(i - 1)
                                + "; for a jump, write a formula with step");
        }
        if (Require.allFinite(SCHEDULE, values).stream().distinct().count() == 1) return of(values.getFirst());
        return new Formula(new Expression.Schedule(at, List.copyOf(values)), values + " at " + at);
    }

    /** One value for each site. */
    public static Formula bySite(List<Double> values) {
        return values.size() == 1
                ? of(values.getFirst())
                : new Formula(new Expression.BySite(List.copyOf(values)), values.toString());
    }

    /** For Ettore's own use: its type is not exported, and may change. */
    @SuppressWarnings("exports")
    public Expression expression() {
        return expression;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Formula that && expression.equals(that.expression);
    }

    @Override
    public int hashCode() {
        return expression.hashCode();
    }

    @Override
    public String toString() {
        return text != null ? text : Double.toString(expression.at(0));
    }
}
