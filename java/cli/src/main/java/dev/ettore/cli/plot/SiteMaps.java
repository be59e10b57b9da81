package dev.ettore.cli.plot;

import dev.ettore.cli.output.Columns;
import dev.ettore.result.Estimate;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.DefaultXYZDataset;

/** Heat maps of the observables named {@code name[x,y,…]}. Layers and sublattices lie side by side. */
final class SiteMaps {
    private static final Pattern MEMBER =
            Pattern.compile("(.*)\\[(\\d{1,6}(?:,\\d{1,6}){0,3})](\\.re|\\.im|)", Pattern.DOTALL);
    private static final int SHADES = 64;

    private SiteMaps() {}

    /** The name of the map that an estimate belongs to. A real member, such as a diagonal one, goes with the real parts. */
    static Optional<String> mapOf(Estimate estimate) {
        Matcher match = MEMBER.matcher(estimate.observable());
        return match.matches()
                ? Optional.of(match.group(1) + (match.group(3).equals(".im") ? ".im" : ""))
                : Optional.empty();
    }

    private static int[] coordinates(Estimate estimate) {
        return Arrays.copyOf(
                Arrays.stream(MEMBER.matcher(estimate.observable())
                                .replaceFirst("$2")
                                .split(",", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray(),
                4);
    }

    /** The first and the last time, at the last coupling; for a chain, one chart of sites against time. */
    static List<JFreeChart> charts(String name, List<Estimate> all) {
        List<Estimate> estimates = all.stream()
                .filter(e -> e.interaction() == all.getLast().interaction())
                .toList();
        List<Double> times =
                estimates.stream().map(Estimate::time).distinct().sorted().toList();
        int[] extent = IntStream.range(0, 4)
                .map(d -> estimates.stream()
                                .mapToInt(e -> coordinates(e)[d])
                                .max()
                                .orElseThrow()
                        + 1)
                .toArray();
        ToDoubleFunction<Estimate> column = e -> {
            int[] c = coordinates(e);
            return c[0] + (extent[0] + 1.0) * (c[2] + (double) extent[2] * c[3]);
        };
        if (times.size() > 2 && extent[1] == 1) {
            return List.of(chart(
                    name,
                    estimates,
                    column,
                    Estimate::time,
                    "time",
                    (times.getLast() - times.getFirst()) / (times.size() - 1)));
        }
        return Stream.of(times.getFirst(), times.getLast())
                .distinct()
                .map(time -> chart(
                        name + " at time " + Columns.number(time, 4),
                        estimates.stream().filter(e -> e.time() == time).toList(),
                        column,
                        e -> coordinates(e)[1],
                        "y",
                        1))
                .toList();
    }

    private static JFreeChart chart(
            String title,
            List<Estimate> all,
            ToDoubleFunction<Estimate> x,
            ToDoubleFunction<Estimate> y,
            String vertical,
            double height) {
        List<Estimate> shown = all.stream().filter(Estimate::converged).toList();
        DefaultXYZDataset data = new DefaultXYZDataset();
        data.addSeries(
                "sites",
                Stream.<ToDoubleFunction<Estimate>>of(x, y, Estimate::value)
                        .map(field -> shown.stream().mapToDouble(field).toArray())
                        .toArray(double[][]::new));
        double low =
                shown.stream().mapToDouble(e -> e.value() - e.error()).min().orElse(0);
        double high = Math.max(
                shown.stream().mapToDouble(e -> e.value() + e.error()).max().orElse(1),
                low + 1e-6 * (1 + Math.abs(low)));
        LookupPaintScale scale = new LookupPaintScale(low, high, Color.WHITE);
        for (int shade = 0; shade < SHADES; shade++)
            scale.add(low + (high - low) * shade / SHADES, colour((shade + 0.5) / SHADES));
        XYBlockRenderer renderer = new XYBlockRenderer();
        renderer.setPaintScale(scale);
        renderer.setBlockHeight(height);
        XYPlot plot = new XYPlot(data, Theme.axis("x", true), Theme.axis(vertical, vertical.equals("y")), renderer);
        plot.setDomainGridlinesVisible(false);
        plot.setRangeGridlinesVisible(false);
        JFreeChart chart =
                Theme.chart(title + (shown.size() < all.size() ? " (blank: not converged)" : ""), plot, false);
        PaintScaleLegend legend = new PaintScaleLegend(scale, Theme.axis("", false));
        legend.setPosition(RectangleEdge.RIGHT);
        legend.setMargin(8, 8, 40, 4);
        legend.setSubdivisionCount(SHADES);
        chart.addSubtitle(legend);
        return chart;
    }

    /** From blue through light grey to vermilion. */
    private static Color colour(double fraction) {
        float[] end = Theme.COLOURS.get(fraction < 0.5 ? 0 : 1).getRGBColorComponents(null);
        float share = (float) Math.abs(2 * fraction - 1);
        float grey = 0.93f * (1 - share);
        return new Color(grey + share * end[0], grey + share * end[1], grey + share * end[2]);
    }
}
