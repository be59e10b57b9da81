package dev.ettore.hamiltonian;

import dev.ettore.formula.Expression;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.ArithmeticUtils;

/** Finds after how many cells a lattice model repeats, from its formulas alone, so that no large lattice is written out. */
public final class Periods {
    /** Stands for a direction in which it does not repeat. */
    public static final int NONE = 0;

    private static final List<Expression.Variable> COORDINATES =
            List.of(Expression.Variable.X, Expression.Variable.Y, Expression.Variable.Z);
    private static final int LONGEST = 40;
    private static final double ROUNDING = 1e-9;

    /** A formula is tried on every site near the origin and along the axes, and on a coarse grid beyond. About so many lie in each. */
    private static final int TRIED = 20_000;

    private final LatticeModel model;
    private final Lattice lattice;
    private final boolean atTimeZero;

    private Periods(LatticeModel model, boolean atTimeZero) {
        this.model = model;
        this.atTimeZero = atTimeZero;
        lattice = model.lattice();
    }

    /** By direction, for all of H at all times. */
    public static int[] of(LatticeModel model) {
        return new Periods(model, false).find();
    }

    /** For H₀ at time 0. */
    public static int[] ofState(LatticeModel model) {
        return new Periods(model, true).find();
    }

    /** The periods that two systems share. */
    public static int[] common(int[] first, int[] second) {
        return IntStream.range(0, first.length)
                .map(d -> ArithmeticUtils.lcm(first[d], second[d]))
                .toArray();
    }

    private int[] find() {
        boolean isLocal = model.disorder() > 0
                || model.drives().stream()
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
        Expression flux = model.formula(LatticeModel.Parameter.FLUX).expression();
        if (direction == 0
                && ((flux.dependsOnTime() && !atTimeZero)
                        || Math.abs(Math.IEEEremainder(flux.at(0) * period, 2 * Math.PI)) > ROUNDING)) return false;
        return Stream.of(
                        LatticeModel.Parameter.POTENTIAL,
                        LatticeModel.Parameter.FIELD,
                        LatticeModel.Parameter.INTERACTION)
                .filter(parameter -> !atTimeZero || parameter != LatticeModel.Parameter.INTERACTION)
                .map(parameter -> model.formula(parameter).expression())
                .allMatch(strength -> repeats(strength, direction, period));
    }

    private boolean repeats(Expression strength, int direction, int period) {
        boolean isList = strength instanceof Expression.BySite;
        List<Integer> used = IntStream.range(0, lattice.size().size())
                .filter(d -> isList || strength.uses(COORDINATES.get(d)))
                .boxed()
                .toList();
        if (!used.contains(direction)) return true;
        int stride = lattice.sitesPerCell()
                * lattice.size().subList(0, direction).stream().reduce(1, (a, b) -> a * b);
        int length = lattice.size().get(direction);
        return (isList ? IntStream.range(0, lattice.sites()) : tried(used)).allMatch(site -> {
            int along = site / stride % length;
            return agree(
                    model.onSite(strength, site), model.onSite(strength, site - (along - along % period) * stride));
        });
    }

    private IntStream tried(List<Integer> used) {
        int side = (int) Math.pow(TRIED, 1.0 / used.size());
        Stream<IntUnaryOperator> nearAndCoarse =
                Stream.of(_ -> 1, d -> lattice.size().get(d) / side | 1);
        IntStream boxes = nearAndCoarse.flatMapToInt(step -> sites(d -> used.contains(d) ? side : 1, step));
        return IntStream.concat(boxes, used.stream().flatMapToInt(axis -> sites(d -> d == axis ? TRIED : 1, _ -> 1)));
    }

    /** A box of so many cells in each direction, this far apart, around the origin. */
    private IntStream sites(IntUnaryOperator count, IntUnaryOperator step) {
        IntStream sites = IntStream.range(0, lattice.sitesPerCell());
        for (int d = 0, stride = lattice.sitesPerCell();
                d < lattice.size().size();
                stride *= lattice.size().get(d++)) {
            int length = lattice.size().get(d);
            int taken = Math.min(length, count.applyAsInt(d));
            int apart = step.applyAsInt(d);
            int unit = stride;
            sites = sites.flatMap(site ->
                    IntStream.range(0, taken).map(i -> site + unit * Math.floorMod((i - taken / 2) * apart, length)));
        }
        return sites;
    }

    private boolean agree(Expression here, Expression there) {
        if (atTimeZero) return close(here.at(0), there.at(0));
        Map<Expression, Double> own = here.linearParts();
        Map<Expression, Double> other = there.linearParts();
        return own.keySet().equals(other.keySet())
                && own.entrySet().stream()
                        .allMatch(part -> close(part.getValue(), other.getOrDefault(part.getKey(), 0.0)));
    }

    private boolean close(double a, double b) {
        double hopping = Math.abs(
                model.formula(LatticeModel.Parameter.HOPPING).expression().at(0));
        return Math.abs(a - b) <= ROUNDING * (Math.abs(a) + hopping);
    }
}
