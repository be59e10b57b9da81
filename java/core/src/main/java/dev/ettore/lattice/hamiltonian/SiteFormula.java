package dev.ettore.lattice.hamiltonian;

import dev.ettore.formula.Expression;
import dev.ettore.formula.Interval;
import dev.ettore.formula.Operation;
import dev.ettore.formula.Periodicity;
import dev.ettore.problem.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One strength that may differ from site to site, and the test of whether it repeats. Sites that were not looked at could hide an
 * impurity, so a period is either proved from the formula or checked on every site that it could differ on.
 */
final class SiteFormula {
    /** Beside the hopping: differences this small are those of rounded numbers. */
    private static final double ROUNDING = 1e-9;

    /** Along an infinite direction: the furthest cell that any lattice numbers, which is half its longest ring, and the furthest that a light cone is likely to hold. */
    private static final int FAR = 360_360;

    private static final int NEAR = 10_000;

    /** A formula that would have to be checked on more sites is taken not to repeat. */
    private static final double MOST_CHECKED = 2e6;

    private static final List<Expression.Variable> COORDINATES =
            List.of(Expression.Variable.X, Expression.Variable.Y, Expression.Variable.Z);

    private final Lattice lattice;
    private final double hopping;
    private final Expression strength;

    /** By direction: the period that is proved, and the cells that stand for all. */
    private final int[] proved;

    private final int[] checked;

    /** The last site that broke a period. It most likely breaks the next one too. */
    private int witness;

    SiteFormula(Expression strength, Lattice lattice, double hopping) {
        this.lattice = lattice;
        this.hopping = Math.abs(hopping);
        this.strength = withoutFaintTerms(folded(strength));
        proved = IntStream.range(0, lattice.size().size())
                .map(d -> Periodicity.of(this.strength, COORDINATES.get(d)))
                .toArray();
        checked = IntStream.range(0, proved.length).map(this::cellsToCheck).toArray();
    }

    private int cellsToCheck(int direction) {
        int whole = lattice.infinite().get(direction) ? 2 * FAR : lattice.size().get(direction);
        return proved[direction] == Periodicity.UNPROVED ? whole : Math.min(whole, proved[direction]);
    }

    /** With a number in place of each part that is the same on all sites, as a trap is before it is switched on. */
    private Expression folded(Expression expression) {
        if (!(expression instanceof Expression.Call call)) return expression;
        Interval range = range(call, _ -> FAR);
        return range.width() == 0
                ? new Expression.Constant(range.low())
                : call.operation().of(folded(call.first()), folded(call.second()));
    }

    /** Such as the tail of a pulse. It may grow in proportion to the distance, as a uniform field does. */
    private Expression withoutFaintTerms(Expression expression) {
        IntUnaryOperator near = d -> Math.min(NEAR, lattice.size().get(d) / 2);
        Interval range = range(expression, near);
        double rounding = ROUNDING * hopping;
        double growth = (double) FAR
                / IntStream.range(0, lattice.size().size())
                        .filter(lattice.infinite()::get)
                        .map(near)
                        .min()
                        .orElse(FAR);
        if (range.width() <= 2 * rounding && range(expression, _ -> FAR).width() <= 2 * rounding * growth)
            return new Expression.Constant(range.low());
        return expression instanceof Expression.Call call && call.operation() == Operation.PLUS
                ? Operation.PLUS.of(withoutFaintTerms(call.first()), withoutFaintTerms(call.second()))
                : expression;
    }

    /** At all times, and within this many cells of the origin along each infinite direction. */
    private Interval range(Expression expression, IntUnaryOperator cells) {
        return Interval.of(expression, variable -> {
            if (variable == Expression.Variable.T) return new Interval(-Double.MAX_VALUE, Double.MAX_VALUE);
            if (variable == Expression.Variable.B) return new Interval(0, lattice.sitesPerCell() - 1);
            int d = COORDINATES.indexOf(variable);
            return lattice.infinite().get(d)
                    ? new Interval(-cells.applyAsInt(d), cells.applyAsInt(d))
                    : new Interval(0, lattice.size().get(d) - 1);
        });
    }

    boolean repeats(int direction, int period) {
        boolean isList = strength instanceof Expression.BySite;
        if (!isList && !strength.uses(COORDINATES.get(direction))) return true;
        boolean isProved = proved[direction] != Periodicity.UNPROVED && period % proved[direction] == 0;
        double sites = Arrays.stream(checked).asDoubleStream().reduce(lattice.sitesPerCell(), (a, b) -> a * b);
        // Two sites' terms are found to be the same only if their functions of time are written alike.
        if (sites > MOST_CHECKED && !isList) return isProved && !strength.dependsOnTime();
        for (int i = 0; i < sites; i++) {
            int site = (witness + i) % (int) sites;
            if (agree(on(site, direction, 0), on(site, direction, period))) continue;
            witness = site;
            return false;
        }
        return true;
    }

    /** The strength so many cells further on than one of the sites that are checked. */
    private Expression on(int site, int direction, int shift) {
        int[] position = new int[COORDINATES.size()];
        int index = site % lattice.sitesPerCell();
        for (int d = 0, rest = site / lattice.sitesPerCell(), stride = lattice.sitesPerCell();
                d < checked.length;
                rest /= checked[d], stride *= lattice.size().get(d++)) {
            int along = rest % checked[d] + (d == direction ? shift : 0);
            position[d] = lattice.infinite().get(d)
                    ? (along + FAR) % (2 * FAR) - FAR
                    : along % lattice.size().get(d);
            index += position[d] * stride;
        }
        return strength.on(
                new Expression.Site(index, position[0], position[1], position[2], site % lattice.sitesPerCell()));
    }

    private boolean agree(Expression here, Expression there) {
        if (here instanceof Expression.Constant a && there instanceof Expression.Constant b)
            return close(a.value(), b.value());
        Map<Expression, Double> own = here.linearParts();
        Map<Expression, Double> other = there.linearParts();
        return own.keySet().equals(other.keySet())
                && own.entrySet().stream()
                        .allMatch(part -> close(part.getValue(), other.getOrDefault(part.getKey(), 0.0)));
    }

    private boolean close(double a, double b) {
        return Math.abs(a - b) <= ROUNDING * (Math.abs(a) + hopping);
    }
}
