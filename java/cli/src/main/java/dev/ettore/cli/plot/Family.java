package dev.ettore.cli.plot;

import dev.ettore.cli.output.Columns;
import dev.ettore.problem.Label;
import dev.ettore.result.Estimate;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The results of one map, list of momenta or spectrum, at the last coupling. */
record Family(String name, List<Estimate> estimates, Function<Estimate, Label> labels) {
    private static final int MOST_TIMES = 6;

    Label label(Estimate estimate) {
        return labels.apply(estimate);
    }

    /** The label of each member, once. */
    List<Label> members() {
        Set<String> seen = new HashSet<>();
        return estimates.stream()
                .map(labels)
                .filter(label -> seen.add(label.observable()))
                .toList();
    }

    List<Double> times() {
        return estimates.stream().map(Estimate::time).distinct().sorted().toList();
    }

    /** All of them, or a few that are evenly spread, with the first and the last. */
    List<Double> shownTimes() {
        List<Double> all = times();
        if (all.size() <= MOST_TIMES) return all;
        return IntStream.range(0, MOST_TIMES)
                .mapToObj(i -> all.get((int) Math.round(i * (all.size() - 1.0) / (MOST_TIMES - 1))))
                .toList();
    }

    List<Estimate> at(double time) {
        return estimates.stream().filter(e -> e.time() == time).toList();
    }

    Family only(Predicate<Estimate> kept) {
        return new Family(name, estimates.stream().filter(kept).toList(), labels);
    }

    String title(double time) {
        return name + " at time " + Columns.number(time, 4);
    }

    /** Tiles over two coordinates, each reaching half way to its neighbours. */
    static List<ColourMap.Tile> tiles(
            List<Estimate> estimates, ToDoubleFunction<Estimate> x, ToDoubleFunction<Estimate> y) {
        NavigableSet<Double> columns =
                estimates.stream().map(x::applyAsDouble).collect(Collectors.toCollection(TreeSet::new));
        NavigableSet<Double> rows =
                estimates.stream().map(y::applyAsDouble).collect(Collectors.toCollection(TreeSet::new));
        return estimates.stream()
                .map(e -> {
                    double[] across = extent(columns, x.applyAsDouble(e));
                    double[] up = extent(rows, y.applyAsDouble(e));
                    return ColourMap.Tile.box(
                            (across[0] + across[1]) / 2, (up[0] + up[1]) / 2, across[1] - across[0], up[1] - up[0], e);
                })
                .toList();
    }

    private static double[] extent(NavigableSet<Double> all, double own) {
        Double before = all.lower(own);
        Double after = all.higher(own);
        double back = before != null ? own - before : after != null ? after - own : 1;
        return new double[] {own - back / 2, own + (after != null ? after - own : back) / 2};
    }
}
