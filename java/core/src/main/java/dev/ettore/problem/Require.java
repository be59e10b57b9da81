package dev.ettore.problem;

import dev.ettore.formula.Expression;
import java.util.List;

/** The checks that the problem's parts share. */
final class Require {
    /** Far above any physical scale, and far below where products of energies overflow. */
    private static final double LARGEST = 1e30;

    private Require() {}

    static double finite(String place, double value) {
        if (!Double.isFinite(value)) throw new ProblemException(place, "must be a finite number, not " + value);
        if (Math.abs(value) > LARGEST) throw new ProblemException(place, value + " is past the limit of 1e30");
        return value;
    }

    static double positive(String place, double value) {
        if (!(value > 0)) throw new ProblemException(place, "must be greater than 0, not " + value);
        return finite(place, value);
    }

    static void within(String place, long value, long least, long most) {
        if (value < least || value > most) {
            throw new ProblemException(place, "must be from " + least + " to " + most + ", not " + value);
        }
    }

    static List<Double> allFinite(String place, List<Double> values) {
        values.forEach(value -> finite(place, value));
        return List.copyOf(values);
    }

    static void sameOnAllSites(String place, Formula formula) {
        if (formula.expression().dependsOnSite())
            throw new ProblemException(
                    place, "may depend on t alone; only terms on one site take x, y, z and b, or a list by site");
        if (formula.expression() instanceof Expression.Constant constant) finite(place, constant.value());
    }
}
