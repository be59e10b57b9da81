package dev.ettore.method.kinetic;

import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** By query, each closure's value and what its error is made of. What was not reached is NaN. Checkpoints hold the columns in this order. */
final class ClosureTable {
    enum Column {
        /** The largest difference so far of the two closures at third order. */
        DAMPING_DIFFERENCE,
        /** The same between the two orders, undamped and damped. */
        UNDAMPED_ORDER_DIFFERENCE,
        DAMPED_ORDER_DIFFERENCE,
        STEP_ERROR,
        TORUS_ERROR,
        MEMORY_ERROR,
        /** That of the {@link Medium}, and rounding. */
        OTHER_ERROR,
        /** If an occupation left [0, 1] before the query's time, how far from 0 that was. Infinite otherwise. */
        IMPOSSIBLE_FROM,
        /** {@link Scales#coupling} times the query's time. */
        COUPLING_TIME,
        RELATIVE_COUPLING,
        /** {@link Medium#openShell}. */
        OPEN_SHELL
    }

    private final Map<Column, double[]> columns = new EnumMap<>(Column.class);
    private final Map<Closure, double[]> values = new EnumMap<>(Closure.class);

    ClosureTable(int queries) {
        this(Stream.generate(() ->
                        DoubleStream.generate(() -> Double.NaN).limit(queries).toArray())
                .iterator());
    }

    /** From what {@link #arrays} gave. */
    ClosureTable(Iterator<double[]> saved) {
        for (Closure closure : Closure.values()) values.put(closure, saved.next());
        for (Column column : Column.values()) columns.put(column, saved.next());
    }

    double[] of(Column column) {
        return Objects.requireNonNull(columns.get(column));
    }

    double[] of(Closure closure) {
        return Objects.requireNonNull(values.get(closure));
    }

    double numericalError(int query) {
        return of(Column.STEP_ERROR)[query]
                + of(Column.TORUS_ERROR)[query]
                + of(Column.MEMORY_ERROR)[query]
                + of(Column.OTHER_ERROR)[query];
    }

    List<double[]> arrays() {
        return Stream.concat(values.values().stream(), columns.values().stream())
                .toList();
    }

    /** Takes in those of some of the queries, whose places here are given. */
    void include(ClosureTable some, int[] places) {
        List<double[]> own = arrays();
        List<double[]> given = some.arrays();
        for (int column = 0; column < own.size(); column++)
            for (int i = 0; i < places.length; i++) own.get(column)[places[i]] = given.get(column)[i];
    }
}
