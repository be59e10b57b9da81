package dev.ettore.cli.plot;

import dev.ettore.cli.output.Columns;
import dev.ettore.cli.output.Report;
import dev.ettore.lattice.drive.Span;
import dev.ettore.result.Estimate;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** The charts of one observable: its value with the error band, and its terms by order. */
final class Curves {
    private static final Ellipse2D DOT = new Ellipse2D.Double(-2.5, -2.5, 5, 5);

    private static final int DRIVE_POINTS = 1000;

    private Curves() {}

    /** Against time, or against the coupling for a sweep at one time. Points that did not converge are crosses, off the curve. */
    static JFreeChart values(
            String name, List<Estimate> estimates, Report report, Map<String, DoubleUnaryOperator> drives) {
        boolean sweep = estimates.stream().map(Estimate::interaction).distinct().count() > 1;
        boolean byCoupling =
                sweep && estimates.stream().map(Estimate::time).distinct().count() == 1;
        Map<String, YIntervalSeries> lines = new LinkedHashMap<>();
        // Order 0 holds a mean field, so it stands in only under its own name.
        boolean hasFree = estimates.stream().anyMatch(e -> report.free(e).isPresent());
        YIntervalSeries free = new YIntervalSeries(hasFree ? "free (\u03bb = 0)" : "order 0");
        YIntervalSeries series = new YIntervalSeries("series");
        YIntervalSeries failed = new YIntervalSeries("not converged");
        for (Estimate e : estimates) {
            double x = byCoupling ? e.interaction() : e.time();
            String label = sweep && !byCoupling
                    ? "\u03bb = " + Columns.number(e.interaction(), 4)
                    : report.outcome().approximate() ? "kinetic (approximate)" : "interacting";
            report.series(e)
                    .ifPresent(found ->
                            series.add(x, found.value(), found.value() - found.error(), found.value() + found.error()));
            add(e, x, lines.computeIfAbsent(label, YIntervalSeries::new), failed);
            if (byCoupling || e.interaction() == estimates.getFirst().interaction())
                (hasFree ? report.free(e) : e.orders().stream().findFirst().map(Estimate.Order::value))
                        .ifPresent(value -> free.add(x, value, value, value));
        }
        XYPlot plot = plot(lines.values(), free, failed, byCoupling ? "interaction \u03bb" : "time");
        if (!series.isEmpty()) addPoints(plot, series);
        return Theme.chart(name, byCoupling || drives.isEmpty() ? plot : overDrives(plot, estimates, drives), true);
    }

    /** A result that did not converge breaks the curve. It is a cross if it is known, and else a gap. */
    private static void add(Estimate e, double x, YIntervalSeries curve, YIntervalSeries failed) {
        double value = e.converged() ? e.value() : Double.NaN;
        curve.add(x, value, value - e.error(), value + e.error());
        if (!e.converged() && e.known()) failed.add(x, e.value(), e.value(), e.value());
    }

    /** Black points with their bars, over the curves. */
    private static void addPoints(XYPlot plot, YIntervalSeries points) {
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        data.addSeries(points);
        plot.setDataset(1, data);
        plot.setRenderer(1, bars(Color.BLACK));
        plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    }

    private static XYErrorRenderer bars(Color colour) {
        XYErrorRenderer renderer = new XYErrorRenderer();
        renderer.setDrawXError(false);
        renderer.setSeriesPaint(0, colour);
        renderer.setSeriesShape(0, DOT);
        return renderer;
    }

    /** A curve for each time, across the members of a family. */
    static JFreeChart byTime(String title, Family family, ToDoubleFunction<Estimate> position, String axis) {
        List<YIntervalSeries> lines = new ArrayList<>();
        YIntervalSeries failed = new YIntervalSeries("not converged");
        for (double time : family.shownTimes()) {
            lines.add(new YIntervalSeries("time " + Columns.number(time, 4)));
            for (Estimate e : family.at(time)) add(e, position.applyAsDouble(e), lines.getLast(), failed);
        }
        return Theme.chart(title, plot(lines, new YIntervalSeries(""), failed, axis), true);
    }

    private static XYPlot overDrives(XYPlot values, List<Estimate> estimates, Map<String, DoubleUnaryOperator> drives) {
        Span span = Span.of(estimates.stream().map(Estimate::time).toList());
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        DeviationRenderer renderer = new DeviationRenderer(true, false);
        drives.forEach((name, strength) -> {
            YIntervalSeries series = new YIntervalSeries(name);
            for (int i = 0; i <= DRIVE_POINTS; i++) {
                double time = span.earliest() + (span.latest() - span.earliest()) * i / DRIVE_POINTS;
                double value = strength.applyAsDouble(time);
                if (Double.isFinite(value)) series.add(time, value, value, value);
            }
            renderer.setSeriesPaint(
                    data.getSeriesCount(), Theme.COLOURS.get((data.getSeriesCount() + 2) % Theme.COLOURS.size()));
            data.addSeries(series);
        });
        CombinedDomainXYPlot both = new CombinedDomainXYPlot(Theme.axis("time", false));
        XYPlot below = new XYPlot(data, null, Theme.axis("drive", false), renderer);
        both.add(Theme.styled(values), 3);
        both.add(Theme.styled(below), 1);
        return both;
    }

    private static XYPlot plot(
            Collection<YIntervalSeries> lines, YIntervalSeries free, YIntervalSeries failed, String axis) {
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        DeviationRenderer renderer = new DeviationRenderer(true, false);
        renderer.setAlpha(0.25f);
        for (YIntervalSeries series : Stream.concat(lines.stream(), Stream.of(free, failed))
                .filter(series -> !series.isEmpty())
                .toList()) {
            int i = data.getSeriesCount();
            data.addSeries(series);
            boolean isFree = series.getKey().equals(free.getKey());
            boolean isFailed = series.getKey().equals(failed.getKey());
            Color colour = isFree ? Color.GRAY : isFailed ? Color.RED : Theme.COLOURS.get(i % Theme.COLOURS.size());
            renderer.setSeriesPaint(i, colour);
            renderer.setSeriesFillPaint(i, colour);
            float[] dashes = isFree ? new float[] {5, 4} : null;
            renderer.setSeriesStroke(
                    i, new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
            renderer.setSeriesShape(i, isFailed ? ShapeUtils.createDiagonalCross(3, 0.6f) : DOT);
            renderer.setSeriesShapesVisible(i, isFailed || needsDots(series));
            renderer.setSeriesLinesVisible(i, !isFailed);
        }
        return new XYPlot(data, Theme.axis(axis, false), Theme.axis("value", false), renderer);
    }

    /** It has few points, or one between two gaps, which no line would show. */
    private static boolean needsDots(YIntervalSeries series) {
        IntPredicate isDrawn = i -> i >= 0 && i < series.getItemCount() && !Double.isNaN(series.getYValue(i));
        int[] drawn = IntStream.range(0, series.getItemCount()).filter(isDrawn).toArray();
        return drawn.length < 10 || Arrays.stream(drawn).anyMatch(i -> !isDrawn.test(i - 1) && !isDrawn.test(i + 1));
    }

    /** At the longest time and the strongest coupling, where the series is slowest. */
    static Optional<JFreeChart> terms(String name, List<Estimate> estimates) {
        Estimate last = Collections.max(
                estimates,
                Comparator.comparingDouble((Estimate e) -> Math.abs(e.time()))
                        .thenComparingDouble(e -> Math.abs(e.interaction())));
        double least = Math.max(last.error() / 100, Double.MIN_NORMAL);
        YIntervalSeries series = new YIntervalSeries("terms");
        double most = 0;
        for (Estimate.Order term : last.orders()) {
            double size = Math.abs(term.value());
            double high = size + term.statistical();
            if (!(high > least)) continue;
            series.add(term.order(), Math.max(size, least), Math.max(size - term.statistical(), least), high);
            most = Math.max(most, high);
        }
        if (series.isEmpty()) return Optional.empty();
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        data.addSeries(series);
        XYErrorRenderer renderer = bars(Theme.COLOURS.getFirst());
        LogAxis size = new LogAxis("|term|");
        size.setLabelFont(Theme.TEXT);
        size.setTickLabelFont(Theme.TEXT);
        size.setTickUnit(new NumberTickUnit(1));
        size.setMinorTickCount(0);
        size.setNumberFormatOverride(new DecimalFormat("0E0", DecimalFormatSymbols.getInstance(Locale.ROOT)));
        size.setRange(least / 2, 3 * most);
        XYPlot plot = new XYPlot(data, Theme.axis("order", true), size, renderer);
        plot.getDomainAxis().setRange(-0.5, last.orders().size() - 0.5);
        return Optional.of(Theme.chart(name + ": terms at time " + Columns.number(last.time(), 4), plot, false));
    }
}
