package dev.ettore.method.kinetic;

import dev.ettore.method.kinetic.equations.Closure;
import dev.ettore.method.kinetic.system.KineticSystem;
import dev.ettore.method.kinetic.system.Scales;
import java.util.Arrays;
import java.util.List;

/** By query, each closure's value and what its error is made of. What was not reached is NaN. Checkpoints hold the arrays: closures, then columns. */
@SuppressWarnings("EnumOrdinal")
record ClosureTable(List<double[]> arrays) {
    enum Column {
        /** The largest difference so far of the two closures at third order. */
        DAMPING_DIFFERENCE,
        /** The same between the two orders, undamped and damped. */
        UNDAMPED_ORDER_DIFFERENCE,
        DAMPED_ORDER_DIFFERENCE,
        STEP_ERROR,
        TORUS_ERROR,
        MEMORY_ERROR,
        /** That of the {@link KineticSystem}, and rounding. */
        OTHER_ERROR,
        /** If an occupation left [0, 1] before the query's time, how far from 0 that was. Infinite otherwise. */
        IMPOSSIBLE_FROM,
        /** {@link Scales#coupling} times the query's time. */
        COUPLING_TIME,
        RELATIVE_COUPLING,
        /** {@link KineticSystem#openShell}. */
        OPEN_SHELL
    }

    private static final int CLOSURES = Closure.values().length;

    ClosureTable(int queries) {
        this(List.of(new double[CLOSURES + Column.values().length][queries]));
        for (double[] array : arrays) Arrays.fill(array, Double.NaN);
    }

    double[] of(Column column) {
        return arrays.get(CLOSURES + column.ordinal());
    }

    double[] of(Closure closure) {
        return arrays.get(closure.ordinal());
    }

    double numericalError(int query) {
        return of(Column.STEP_ERROR)[query]
                + of(Column.TORUS_ERROR)[query]
                + of(Column.MEMORY_ERROR)[query]
                + of(Column.OTHER_ERROR)[query];
    }

    /** Takes in those of some of the queries, whose places here are given. */
    void include(ClosureTable some, int[] places) {
        for (int column = 0; column < arrays.size(); column++)
            for (int i = 0; i < places.length; i++)
                arrays.get(column)[places[i]] = some.arrays.get(column)[i];
    }
}
