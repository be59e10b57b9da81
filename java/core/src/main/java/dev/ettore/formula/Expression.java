package dev.ettore.formula;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A real function of the time and of a site. */
public sealed interface Expression {

    /** A site: its index, its cell's coordinates, and its place in the cell. */
    record Site(int index, int x, int y, int z, int b) {}

    enum Variable implements Expression {
        T,
        X,
        Y,
        Z,
        B
    }

    record Constant(double value) implements Expression {
        public static final Expression ZERO = new Constant(0);
        public static final Expression ONE = new Constant(1);
    }

    /** Linear in time between its points, and constant outside them. The times increase. */
    record Schedule(List<Double> times, List<Double> values) implements Expression {
        /** Each term of H looks its schedule up, so a long one is hashed by its middle. */
        @Override
        public int hashCode() {
            return Objects.hash(times.size(), times.get(times.size() / 2), values.get(times.size() / 2));
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Schedule that && times.equals(that.times) && values.equals(that.values);
        }

        private double valueAt(double time) {
            int found = Collections.binarySearch(times, time + 0.0);
            if (found >= 0) return values.get(found);
            int next = -found - 1;
            if (next == 0) return values.getFirst();
            if (next == times.size()) return values.getLast();
            double share = (time - times.get(next - 1)) / (times.get(next) - times.get(next - 1));
            return values.get(next - 1) + share * (values.get(next) - values.get(next - 1));
        }
    }

    record BySite(List<Double> values) implements Expression {}

    record Call(Operation operation, Expression first, Expression second) implements Expression {
        /** The rounding of a sine's phase, on the furthest site. */
        private static final double ROUNDED_ZERO = 1e-8;

        /** A step of a sine must not turn on how its zeros are rounded, which differs from site to site. */
        private Expression argumentOn(Site site) {
            Expression argument = first.on(site);
            boolean isRoundedZero = operation == Operation.STEP
                    && argument instanceof Constant constant
                    && Math.abs(constant.value) < ROUNDED_ZERO
                    && first.holds(part -> part instanceof Call call
                            && (call.operation == Operation.SIN || call.operation == Operation.COS));
            return isRoundedZero ? Constant.ZERO : argument;
        }
    }

    /** The value at one time, of an expression that does not depend on the site. */
    default double at(double time) {
        return switch (this) {
            case Constant constant -> constant.value;
            case Schedule schedule -> schedule.valueAt(time);
            case Call call -> call.operation.apply(call.first.at(time), call.second.at(time));
            case Variable.T -> time;
            case Variable _, BySite _ -> throw new IllegalStateException("no site was given");
        };
    }

    /** What is left on one site: a function of the time alone. */
    default Expression on(Site site) {
        return switch (this) {
            case Variable.X -> new Constant(site.x);
            case Variable.Y -> new Constant(site.y);
            case Variable.Z -> new Constant(site.z);
            case Variable.B -> new Constant(site.b);
            case BySite list -> new Constant(list.values.get(site.index));
            case Call call -> call.operation.of(call.argumentOn(site), call.second.on(site));
            case Variable.T -> this;
            case Constant _, Schedule _ -> this;
        };
    }

    /** What is left at one time: a function of the site alone. */
    default Expression frozenAt(double time) {
        if (this instanceof Call call) return call.operation.of(call.first.frozenAt(time), call.second.frozenAt(time));
        return dependsOnTime() ? new Constant(at(time)) : this;
    }

    default boolean holds(Predicate<Expression> part) {
        return part.test(this) || (this instanceof Call call && (call.first.holds(part) || call.second.holds(part)));
    }

    default boolean uses(Variable variable) {
        return holds(variable::equals);
    }

    default boolean dependsOnTime() {
        return holds(part -> part == Variable.T || part instanceof Schedule);
    }

    default boolean dependsOnSite() {
        return holds(part -> (part instanceof Variable && part != Variable.T) || part instanceof BySite);
    }

    /**
     * The same as a sum of numbers times functions, of which {@link Constant#ONE} is the constant. The sites of a formula such as
     * {@code x * cos(8 * t)} then share one function.
     */
    default Map<Expression, Double> linearParts() {
        if (this instanceof Constant constant) return Map.of(Constant.ONE, constant.value);
        if (!(this instanceof Call call)) return Map.of(this, 1.0);
        Map<Expression, Double> parts = new LinkedHashMap<>();
        switch (call.operation) {
            case PLUS -> {
                parts.putAll(call.first.linearParts());
                call.second.linearParts().forEach((part, factor) -> parts.merge(part, factor, Double::sum));
            }
            case TIMES, DIVIDE -> {
                Map<Expression, Double> left = call.first.linearParts();
                Map<Expression, Double> right = call.second.linearParts();
                // Sums are not multiplied out by functions, which could hide a cancellation in large terms.
                if (left.size() > 1 && !(call.second instanceof Constant)) left = Map.of(call.first, 1.0);
                if (right.size() > 1 && !(call.first instanceof Constant && call.operation == Operation.TIMES))
                    right = Map.of(call.second, 1.0);
                for (Map.Entry<Expression, Double> a : left.entrySet())
                    right.forEach((b, factor) -> parts.merge(
                            joined(call.operation, a.getKey(), b),
                            call.operation.apply(a.getValue(), factor),
                            Double::sum));
            }
            default -> parts.put(this, 1.0);
        }
        return parts;
    }

    private static Expression joined(Operation operation, Expression a, Expression b) {
        if (b.equals(Constant.ONE)) return a;
        return a.equals(Constant.ONE) && operation == Operation.TIMES ? b : operation.of(a, b);
    }
}
