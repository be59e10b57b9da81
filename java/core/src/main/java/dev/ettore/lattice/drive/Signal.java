package dev.ettore.lattice.drive;

import dev.ettore.formula.Expression;
import dev.ettore.problem.ProblemException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A function of time that multiplies some terms of H, with the key that it came from. */
public final class Signal {
    /** A larger value counts as not finite. */
    static final double LARGEST = 1e30;

    final String place;
    final Expression expression;

    /** Every term looks its signal up, and a schedule may be long. */
    private final int hash;

    public Signal(String place, Expression expression) {
        this.place = place;
        this.expression = expression;
        hash = expression.hashCode();
    }

    public double at(double time) {
        double value = expression.at(time);
        if (Math.abs(value) <= LARGEST) return value;
        throw notFinite(time);
    }

    ProblemException notFinite(double time) {
        return new ProblemException(
                place, String.format(Locale.ROOT, "the formula is not finite at t = %.6g", time + 0.0));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Signal that && hash == that.hash && expression.equals(that.expression);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
