package dev.ettore.method.kinetic;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoublePredicate;

/** What is kept of an {@link Evolution}: the observables at each node, and whether its occupations stayed possible. */
final class Trace {
    /** How far an occupation may pass 0 or 1, for the error of the steps. */
    private static final double OVERSHOOT = 2e-3;

    /** Whether a step failed, after which there are no more nodes. */
    boolean hasBlownUp;

    /** How far from 0 the first time is at which an occupation left its range. */
    double impossibleFrom = Double.POSITIVE_INFINITY;

    /** An estimate of what ending each step's iteration has cost so far, for an observable of norm 1. */
    double unsettled;

    private final Medium medium;
    private final DoublePredicate needsRow;
    private final List<double[]> values = new ArrayList<>();

    /** By node, for the lines of two-time functions: slot by slot of the row, then line by line. Empty where no result needs it. */
    private final List<double[]> rows = new ArrayList<>();

    /** That of the start. A Fermi sea that is folded onto a torus overshoots next to its edge. */
    private double firstExcess;

    Trace(Medium medium, DoublePredicate needsRow) {
        this.medium = medium;
        this.needsRow = needsRow;
    }

    int nodes() {
        return values.size();
    }

    /** {@code lesser} is {@code G^<(t, t)} in real space, and {@code products} are those of the model's pairs. */
    void add(double time, Strip[] green, double[] lesser, double[] products) {
        double excess = excess(green, lesser);
        if (values.isEmpty()) firstExcess = excess;
        if (excess > firstExcess + OVERSHOOT) impossibleFrom = Math.min(impossibleFrom, Math.abs(time));
        values.add(medium.readout().values(green, products));
        List<Line> lines = medium.readout().twoTimeLines.all;
        double[] row = new double[!lines.isEmpty() && needsRow.test(time) ? 2 * green[0].slots * lines.size() : 0];
        for (int at = 0; 2 * at < row.length; at++)
            lines.get(at % lines.size()).read(green, at / lines.size(), row, 2 * at);
        rows.add(row);
    }

    /** The furthest that the occupation of a site or a wave number lies outside [0, 1]. */
    private double excess(Strip[] green, double[] lesser) {
        double furthest = 0.5;
        for (int index = 0; index < medium.crystal.size; index++)
            furthest = Math.max(furthest, Math.abs(medium.meanField.density(index, lesser) - 0.5));
        for (Strip strip : green) {
            for (int row = 0; row < strip.basis.blocks * strip.basis.size; row++)
                furthest = Math.max(
                        furthest,
                        Math.abs(strip.data[
                                        strip.at(0, strip.slots - 1)
                                                + row * strip.stride
                                                + 2 * (row % strip.basis.size)
                                                + 1]
                                - 0.5));
        }
        return furthest - 0.5;
    }

    double value(int observable, int node) {
        return values.get(node)[observable];
    }

    double value(int observable, Stencil time) {
        double sum = 0;
        for (int i = 0; i < time.weights.length; i++) sum += time.weights[i] * value(observable, time.first + i);
        return sum;
    }

    /** The real and the imaginary part of each of the {@link Readout#components}, at two nodes. */
    double[] components(int left, int right) {
        int lines = medium.readout().twoTimeLines.all.size();
        int lag = left - right;
        double[] row = rows.get(Math.max(left, right));
        double[] values = new double[2 * medium.readout().components.size()];
        for (int c = 0; c < values.length; c += 2) {
            Readout.Term term = medium.readout().components.get(c / 2);
            int at = row.length
                    + 2 * (lines * (term.part() - 2 * Math.abs(lag) - 2) + (lag >= 0 ? term.line() : term.reverse()));
            values[c] = lag >= 0 ? row[at] : -row[at];
            values[c + 1] = row[at + 1];
        }
        return values;
    }

    /** A query's value, from what a {@link Reading} gives for it. */
    double value(Query query, double[] read) {
        return query.hasTwoTimes() ? medium.readout().combined(query.observable(), read) : read[0];
    }

    void save(List<double[]> out) {
        out.add(new double[] {nodes(), hasBlownUp ? 1 : 0, impossibleFrom, firstExcess, unsettled});
        out.addAll(values);
        out.addAll(rows);
    }

    void restore(Iterator<double[]> in) {
        double[] head = in.next();
        hasBlownUp = head[1] != 0;
        impossibleFrom = head[2];
        firstExcess = head[3];
        unsettled = head[4];
        for (int node = 0; node < head[0]; node++) values.add(in.next());
        for (int node = 0; node < head[0]; node++) rows.add(in.next());
    }
}
