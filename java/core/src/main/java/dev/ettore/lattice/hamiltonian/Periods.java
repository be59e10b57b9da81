package dev.ettore.lattice.hamiltonian;

import dev.ettore.formula.Expression;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.model.Description;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.ArithmeticUtils;

/** Finds after how many cells a lattice model repeats, from its formulas alone, so that no large lattice is written out. */
public final class Periods {
    /** Stands for a direction in which it does not repeat. */
    public static final int NONE = 0;

    /** The longest period that is looked for, in cells. */
    public static final int LONGEST = 40;

    /** In radians for each period. */
    public static final double FLUX_ROUNDING = 1e-9;

    private final Description model;
    private final Lattice lattice;
    private final boolean atTimeZero;
    private final List<SiteFormula> strengths;

    private Periods(Description model, boolean atTimeZero) {
        this.model = model;
        this.atTimeZero = atTimeZero;
        lattice = model.lattice();
        strengths = model.couplings()
                .filter(coupling -> !(atTimeZero && coupling.interacts()))
                .map(model::strength)
                .filter(Expression::dependsOnSite)
                .map(strength ->
                        new SiteFormula(atTimeZero ? strength.frozenAt(0) : strength, lattice, model.hopping()))
                .toList();
    }

    /** By direction, for all of H at all times. */
    public static int[] of(Description model) {
        return new Periods(model, false).find();
    }

    /** For H₀ at time 0. */
    public static int[] ofState(Description model) {
        return new Periods(model, true).find();
    }

    /** The periods that two systems share. */
    public static int[] common(int[] first, int[] second) {
        return IntStream.range(0, first.length)
                .map(d -> ArithmeticUtils.lcm(first[d], second[d]))
                .toArray();
    }

    /** The cells of the block that repeats: a direction that does not lies wholly inside it. */
    public static int[] orWhole(int[] periods, Lattice lattice) {
        return IntStream.range(0, periods.length)
                .map(d -> periods[d] == NONE ? lattice.size().get(d) : periods[d])
                .toArray();
    }

    private int[] find() {
        boolean isLocal = model.disorder() > 0
                || model.written().drives().stream()
                        .anyMatch(drive ->
                                !atTimeZero || drive.strength().expression().at(0) != 0);
        return IntStream.range(0, lattice.size().size())
                .map(d -> isLocal || !lattice.periodic().get(d)
                        ? NONE
                        : IntStream.rangeClosed(1, LONGEST)
                                .filter(period -> lattice.size().get(d) % period == 0 && repeats(d, period))
                                .findFirst()
                                .orElse(NONE))
                .toArray();
    }

    private boolean repeats(int direction, int period) {
        Expression flux = model.peierls().flux();
        if (direction == 0
                && ((flux.dependsOnTime() && !atTimeZero)
                        || Math.abs(Math.IEEEremainder(flux.at(0) * period, 2 * Math.PI)) > FLUX_ROUNDING))
            return false;
        return strengths.stream().allMatch(strength -> strength.repeats(direction, period));
    }
}
