package dev.ettore.files.tables;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Node;
import dev.ettore.formula.Expression;
import dev.ettore.formula.Operation;
import dev.ettore.lattice.hamiltonian.Periods;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.ProblemException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.fraction.Fraction;

/**
 * The fluxes and wave numbers that keep a model from repeating, with the fraction of 2π that each was likely rounded from. Many runs
 * need no period, so one is named only when the library refuses for the lack of it.
 */
public final class RoundedAngles {

    /** A wave that is further than this share from its fraction is taken to be incommensurate on purpose. Chosen; it only picks the advice. */
    private static final double ROUNDED_WITHIN = 0.02;

    /** On a finite lattice, the library takes a direction without a period whole, and then meets a limit. */
    private static final Pattern FOR_LACK_OF_A_PERIOD = Pattern.compile("repeat|dense matrices|more momenta");

    private record Suspect(Node place, String advice) {}

    private final List<Suspect> suspects = new ArrayList<>();

    void inspect(Node place, LatticeModel.Parameter parameter, Expression strength, Lattice lattice) {
        if (parameter == LatticeModel.Parameter.FLUX) {
            if (strength instanceof Expression.Constant(double flux)) suspect(place, "a flux of ", flux, lattice, 0);
            return;
        }
        for (Expression phase : phases(strength).toList()) {
            for (int direction = 0; direction < lattice.size().size(); direction++) {
                double slope = along(phase, direction, 1) - along(phase, direction, 0);
                double next = along(phase, direction, 2) - along(phase, direction, 1);
                if (Math.abs(next - slope) < Periods.FLUX_ROUNDING
                        && miss(slope, likeliest(slope)) < ROUNDED_WITHIN * Math.abs(slope))
                    suspect(place, "a wave number of ", slope, lattice, direction);
            }
        }
    }

    /** The refusal, led by the angle that is its likely cause. */
    public Optional<InputException> explain(ProblemException fault) {
        if (!FOR_LACK_OF_A_PERIOD.matcher(fault.reason()).find()) return Optional.empty();
        return suspects.stream()
                .findFirst()
                .map(suspect -> suspect.place.fault(suspect.advice + " ("
                        + (fault.place() + ": " + fault.reason()).replaceAll("\\p{Cntrl}", " ") + ")"));
    }

    private void suspect(Node place, String what, double angle, Lattice lattice, int direction) {
        if (!lattice.periodic().get(direction) || !(Math.abs(angle) < 1e6) || closes(angle)) return;
        Fraction turns = likeliest(angle);
        int period = turns.getDenominator();
        String cure = miss(angle, turns) < ROUNDED_WITHIN * Math.abs(angle)
                ? "if it is rounded, write it as "
                : "it must be 2*pi*p/q in radians, with q up to " + Periods.LONGEST + ", such as ";
        boolean fits = lattice.size().get(direction) % period == 0;
        suspects.add(new Suspect(
                place,
                what + shown(angle) + " does not repeat within " + Periods.LONGEST + " cells; " + cure + '"'
                        + formula(turns) + '"'
                        + (fits
                                ? ""
                                : ", and make the length along " + "xyz".charAt(direction)
                                        + (lattice.infinite().get(direction) ? " finite and" : "") + " a multiple of "
                                        + period)));
    }

    /** The arguments of the sines and cosines. */
    private static Stream<Expression> phases(Expression expression) {
        if (!(expression instanceof Expression.Call call)) return Stream.empty();
        if (call.operation() == Operation.SIN || call.operation() == Operation.COS)
            return Stream.concat(Stream.of(call.first()), phases(call.first()));
        return Stream.concat(phases(call.first()), phases(call.second()));
    }

    private static double along(Expression phase, int direction, int cells) {
        int[] cell = new int[3];
        cell[direction] = cells;
        return phase.on(new Expression.Site(0, cell[0], cell[1], cell[2], 0)).at(0);
    }

    private static boolean closes(double angle) {
        return IntStream.rangeClosed(1, Periods.LONGEST)
                .anyMatch(period -> Math.abs(Math.IEEEremainder(angle * period, 2 * Math.PI)) <= Periods.FLUX_ROUNDING);
    }

    /** Some p/q lies within 1/q² of any number, so a miss counts by that measure. Zero is no wave, and is left out. */
    private static Fraction likeliest(double angle) {
        return IntStream.rangeClosed(1, Periods.LONGEST)
                .mapToObj(q -> {
                    int p = Math.clamp(Math.round(Math.abs(angle) * q / (2 * Math.PI)), 1, Integer.MAX_VALUE);
                    return new Fraction(angle < 0 ? -p : p, q);
                })
                .min(Comparator.comparing((Fraction turns) -> miss(angle, turns) >= ROUNDED_WITHIN * Math.abs(angle))
                        .thenComparingDouble(turns -> weightedMiss(angle, turns)))
                .orElseThrow();
    }

    private static double weightedMiss(double angle, Fraction turns) {
        double miss = miss(angle, turns);
        return miss < ROUNDED_WITHIN * Math.abs(angle) ? miss * turns.getDenominator() * turns.getDenominator() : miss;
    }

    private static double miss(double angle, Fraction turns) {
        return Math.abs(angle - 2 * Math.PI * turns.doubleValue());
    }

    /** Such as {@code 2*pi/3}, {@code pi/2} or {@code -4*pi/5}. */
    private static String formula(Fraction turns) {
        Fraction ofPi = turns.abs().multiply(2);
        return (turns.getNumerator() < 0 ? "-" : "")
                + (ofPi.getNumerator() == 1 ? "" : ofPi.getNumerator() + "*")
                + "pi"
                + (ofPi.getDenominator() == 1 ? "" : "/" + ofPi.getDenominator());
    }

    private static String shown(double angle) {
        return new BigDecimal(angle, new MathContext(12)).stripTrailingZeros().toPlainString();
    }
}
