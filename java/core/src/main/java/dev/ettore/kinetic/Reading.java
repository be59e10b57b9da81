package dev.ettore.kinetic;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/** Reads one {@link Evolution} between its nodes, as far as it has come. */
final class Reading {

    final Evolution run;

    final int strides;

    private final int last;
    private final Map<List<Object>, Stencil> stencils = new HashMap<>();

    /** Nodes past the end of this many strides are left alone, so that all runs of a pass reach equally far. */
    Reading(Evolution run, int strides) {
        this.run = run;
        this.strides = strides;
        last = strides == 0 ? 0 : run.grid.strideEnds[strides - 1];
    }

    Stencil stencil(double time, boolean rough) {
        return stencils.computeIfAbsent(List.of(time, rough), _ -> run.grid.stencil(time, rough, last));
    }

    double value(Query query, DoubleFunction<Stencil> at) {
        return query.hasTwoTimes()
                ? run.trace.value(query.observable(), at.apply(query.left()), at.apply(query.right()))
                : run.trace.value(query.observable(), at.apply(query.left()));
    }

    double value(Query query, boolean rough) {
        return value(query, time -> stencil(time, rough));
    }
}
