package dev.ettore.method.kinetic;

import dev.ettore.method.kinetic.equations.Evolution;
import dev.ettore.method.kinetic.equations.TimeSeries;
import dev.ettore.method.kinetic.grid.Stencil;
import dev.ettore.method.kinetic.system.Query;
import dev.ettore.method.kinetic.system.Readout;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;

/** Reads one {@link Evolution} between its nodes, as far as it has come. */
final class Interpolation {
    final Evolution run;
    final int intervals;

    private final int last;
    private final Map<Double, Stencil> stencils = new HashMap<>();
    private final Map<Double, Stencil> roughStencils = new HashMap<>();

    /** {@link TimeSeries#components} by left and right node, as far as they have been looked up. */
    private final double[][][] components;

    /** For the stencils of the latest right time: the components at that time, by left node. */
    private final IdentityHashMap<Stencil, double[][]> columns = new IdentityHashMap<>();

    private double rightTime;

    /** Nodes past the end of this many intervals are left alone, so that all runs of a study reach equally far. */
    Interpolation(Evolution run, int intervals) {
        this.run = run;
        this.intervals = intervals;
        last = run.grid.nodeAfter(intervals);
        components = new double[last + 1][0][];
    }

    Stencil stencil(double time, boolean rough) {
        return (rough ? roughStencils : stencils).computeIfAbsent(time, _ -> run.grid.stencil(time, rough, last));
    }

    /** The query's value. At two times, the {@link Readout#components} of all such functions. */
    double[] values(Query query, DoubleFunction<Stencil> at) {
        Stencil left = at.apply(query.left());
        if (!query.hasTwoTimes()) return new double[] {left.of(node -> run.series.value(query.observable(), node))};
        Stencil right = at.apply(query.right());
        if (query.right() != rightTime) columns.clear();
        rightTime = query.right();
        double[][] column = columns.computeIfAbsent(right, _ -> new double[components.length][]);
        return weighted(left, node -> {
            if (column[node] == null) column[node] = weighted(right, other -> atNodes(node, other));
            return column[node];
        });
    }

    private static double[] weighted(Stencil stencil, IntFunction<double[]> atNode) {
        double[] sums = new double[atNode.apply(stencil.first()).length];
        for (int i = 0; i < stencil.weights().length; i++) {
            double[] values = atNode.apply(stencil.first() + i);
            for (int f = 0; f < sums.length; f++) sums[f] += stencil.weights()[i] * values[f];
        }
        return sums;
    }

    /** The same at the nodes just before its two times, which is enough for a difference of two closures. */
    double[] valuesNear(Query query) {
        return atNodes(Math.min(run.grid.nodeAt(query.left()), last), Math.min(run.grid.nodeAt(query.right()), last));
    }

    double[] values(Query query, boolean rough) {
        return values(query, time -> stencil(time, rough));
    }

    private double[] atNodes(int left, int right) {
        if (components[left].length == 0) components[left] = new double[components.length][];
        if (components[left][right] == null) components[left][right] = run.series.components(left, right);
        return components[left][right];
    }
}
