package dev.ettore.method.kinetic.equations;

import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.system.GreenElement;
import dev.ettore.method.kinetic.system.KineticSystem;
import dev.ettore.method.kinetic.system.Query;
import dev.ettore.method.kinetic.system.Readout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.DoublePredicate;

/** What is kept of an {@link Evolution}: the observables at each node, and whether its occupations stayed possible. */
public final class TimeSeries {
    /** Chosen: how far an occupation may pass 0 or 1, for the error of the steps. */
    private static final double OVERSHOOT = 2e-3;

    /** Whether a step failed, after which there are no more nodes. */
    public boolean hasDiverged;

    /** How far from 0 the first time is at which an occupation left its range. */
    public double impossibleFrom = Double.POSITIVE_INFINITY;

    /** An estimate of what ending each step's iteration has cost so far, for an observable of norm 1. */
    public double iterationError;

    private final KineticSystem system;
    private final DoublePredicate needsRow;
    private final List<double[]> values = new ArrayList<>();

    /** By node, for the elements of two-time functions: slot by slot of the row, then element by element. Empty where no result needs it. */
    private final List<double[]> rows = new ArrayList<>();

    /** That of the start. A Fermi sea that is folded onto a torus overshoots next to its edge. */
    private double firstExcess;

    public TimeSeries(KineticSystem system, DoublePredicate needsRow) {
        this.system = system;
        this.needsRow = needsRow;
    }

    public int nodes() {
        return values.size();
    }

    /** {@code lesser} is {@code G^<(t, t)} in real space, and {@code products} are those of the model's pairs. */
    void add(double time, BlockRow[] green, double[] lesser, double[] products) {
        double excess = excess(green, lesser);
        if (values.isEmpty()) firstExcess = excess;
        if (excess > firstExcess + OVERSHOOT) impossibleFrom = Math.min(impossibleFrom, Math.abs(time));
        values.add(system.readout().values(green, products));
        List<GreenElement> elements = system.readout().twoTimeElements.all;
        double[] row =
                new double[!elements.isEmpty() && needsRow.test(time) ? 2 * green[0].slots * elements.size() : 0];
        for (int at = 0; 2 * at < row.length; at++)
            elements.get(at % elements.size()).read(green, at / elements.size(), row, 2 * at);
        rows.add(row);
    }

    /** The furthest that the occupation of a site or a wave number lies outside [0, 1]. */
    private double excess(BlockRow[] green, double[] lesser) {
        double furthest = 0.5;
        for (int index = 0; index < system.crystal.size; index++)
            furthest = Math.max(furthest, Math.abs(system.hartreeFock.density(index, lesser) - 0.5));
        for (BlockRow row : green) {
            BlockRow byWaveNumber = row.lesser();
            for (int i = 0; i < byWaveNumber.rows(); i++)
                furthest = Math.max(furthest, Math.abs(row.data[byWaveNumber.diagonal(i) + 1] - 0.5));
        }
        return furthest - 0.5;
    }

    public double value(int observable, int node) {
        return values.get(node)[observable];
    }

    /** The real and the imaginary part of each of the {@link Readout#components}, at two nodes. */
    public double[] components(int left, int right) {
        int elements = system.readout().twoTimeElements.all.size();
        int lag = left - right;
        double[] row = rows.get(Math.max(left, right));
        double[] values = new double[2 * system.readout().components.size()];
        for (int c = 0; c < values.length; c += 2) {
            Readout.Term term = system.readout().components.get(c / 2);
            int slotFromEnd = term.part() - 2 * Math.abs(lag) - 2;
            int at = row.length + 2 * (elements * slotFromEnd + (lag >= 0 ? term.element() : term.reverse()));
            values[c] = lag >= 0 ? row[at] : -row[at];
            values[c + 1] = row[at + 1];
        }
        return values;
    }

    /** A query's value, from what an {@code Interpolation} gives for it. */
    public double value(Query query, double[] read) {
        return query.hasTwoTimes() ? system.readout().combined(query.observable(), read) : read[0];
    }

    void save(List<double[]> out) {
        out.add(new double[] {nodes(), hasDiverged ? 1 : 0, impossibleFrom, firstExcess, iterationError});
        out.addAll(values);
        out.addAll(rows);
    }

    void restore(Iterator<double[]> in) {
        PrimitiveIterator.OfDouble scalars = Arrays.stream(in.next()).iterator();
        int nodes = (int) scalars.nextDouble();
        hasDiverged = scalars.nextDouble() != 0;
        impossibleFrom = scalars.nextDouble();
        firstExcess = scalars.nextDouble();
        iterationError = scalars.nextDouble();
        for (int node = 0; node < nodes; node++) values.add(in.next());
        for (int node = 0; node < nodes; node++) rows.add(in.next());
    }
}
