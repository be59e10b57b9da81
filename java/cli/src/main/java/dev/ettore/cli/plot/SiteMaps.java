package dev.ettore.cli.plot;

import dev.ettore.result.Estimate;
import java.awt.geom.Ellipse2D;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jfree.chart.JFreeChart;
import org.jspecify.annotations.Nullable;

/** The charts of a map of sites, each drawn where it lies. The layers of a cube lie side by side. */
final class SiteMaps {
    private static final double SINE_OF_60 = Math.sqrt(3) / 2;

    /** By lattice, the sites of a cell in units of its two vectors, which are at 60°. */
    private static final Map<String, double[][]> BASES = Map.of(
            "triangular", new double[][] {{0, 0}},
            "honeycomb", new double[][] {{0, 0}, {1.0 / 3, 1.0 / 3}},
            "kagome", new double[][] {{0, 0}, {0.5, 0}, {0, 0.5}});

    private final Family family;
    private final double @Nullable [][] basis;
    private final int sitesPerCell;
    private final int width;

    private SiteMaps(Family family, String lattice) {
        this.family = family;
        sitesPerCell =
                1 + family.estimates().stream().mapToInt(this::inCell).max().orElseThrow();
        double[][] known = BASES.get(lattice);
        basis = known != null && known.length == sitesPerCell ? known : null;
        IntSummaryStatistics columns =
                family.estimates().stream().mapToInt(e -> coordinate(e, 0)).summaryStatistics();
        width = columns.getMax() - columns.getMin() + 1;
    }

    private int inCell(Estimate e) {
        return family.label(e).inCell().orElse(0);
    }

    private int coordinate(Estimate e, int direction) {
        List<Integer> cell = family.label(e).cell();
        return direction < cell.size() ? cell.get(direction) : 0;
    }

    /** A panel for each time; for a chain or a graph, one chart of its sites against time. */
    static List<JFreeChart> charts(Family family, String lattice) {
        return new SiteMaps(family, lattice).charts();
    }

    private List<JFreeChart> charts() {
        ColourMap colours = new ColourMap(family.estimates());
        List<Integer> cell = family.label(family.estimates().getFirst()).cell();
        if (cell.size() < 2) {
            ToDoubleFunction<Estimate> position =
                    e -> cell.isEmpty() ? inCell(e) : coordinate(e, 0) + (double) inCell(e) / sitesPerCell;
            String axis = cell.isEmpty() ? "site" : "x";
            return List.of(
                    family.times().size() <= 2
                            ? Curves.byTime(family.name(), family, position, axis)
                            : colours.chart(
                                    family.name(),
                                    Family.tiles(family.estimates(), position, Estimate::time),
                                    Theme.axis(axis, true),
                                    Theme.axis("time", false),
                                    false));
        }
        return family.shownTimes().stream()
                .map(time -> colours.chart(
                        family.title(time),
                        family.at(time).stream().map(this::tile).toList(),
                        Theme.axis(cell.size() == 3 ? "x, in layers of z" : "x", true),
                        Theme.axis("y", true),
                        true))
                .toList();
    }

    /** Where the positions in a cell are not known, as in a Wannier model, its sites share the cell's square. */
    private ColourMap.Tile tile(Estimate e) {
        if (basis == null) {
            double x = coordinate(e, 0) + (width + 1.0) * coordinate(e, 2) + (inCell(e) + 0.5) / sitesPerCell - 0.5;
            return ColourMap.Tile.box(x, coordinate(e, 1), 1.0 / sitesPerCell, 1, e);
        }
        double along = coordinate(e, 0) + basis[inCell(e)][0];
        double across = coordinate(e, 1) + basis[inCell(e)][1];
        double diameter = sitesPerCell == 1 ? 1 : sitesPerCell == 2 ? 1 / Math.sqrt(3) : 0.5;
        return new ColourMap.Tile(
                new Ellipse2D.Double(
                        along + across / 2 - diameter / 2, across * SINE_OF_60 - diameter / 2, diameter, diameter),
                e);
    }
}
