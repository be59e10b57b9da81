package dev.ettore.cli.plot;

import dev.ettore.result.Estimate;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Paint;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;

/** Results as coloured tiles. One scale serves all the panels of an observable, and one that takes both signs is centred on zero. */
final class ColourMap {
    private static final int SHADES = 128;
    private static final List<Color> SIGNED = Stream.of(0x053061, 0x4393C3, 0xF7F7F7, 0xD6604D, 0x67001F)
            .map(Color::new)
            .toList();
    private static final List<Color> RISING = SIGNED.subList(2, 5);

    /** A quantity whose other sign stays below this share of its peak, as a spectrum's side lobes do, does not count as signed. */
    private static final double FAINT = 0.05;

    record Tile(Shape shape, Estimate estimate) {
        static Tile box(double x, double y, double width, double height, Estimate estimate) {
            return new Tile(new Rectangle2D.Double(x - width / 2, y - height / 2, width, height), estimate);
        }
    }

    private final LookupPaintScale scale;

    /** A result whose bar is wider than the values themselves would only stretch the scale. */
    ColourMap(List<Estimate> all) {
        double peak = all.stream()
                .filter(Estimate::known)
                .mapToDouble(e -> Math.abs(e.value()))
                .max()
                .orElse(0);
        List<Estimate> known = all.stream()
                .filter(e -> e.converged() || (e.known() && e.error() < peak))
                .toList();
        double low = known.stream().mapToDouble(Estimate::value).min().orElse(0);
        double high = known.stream().mapToDouble(Estimate::value).max().orElse(0);
        double reach = Math.max(
                Math.max(-low, high),
                known.stream().mapToDouble(Estimate::error).min().orElse(1) + 1e-12);
        boolean signed = low < -FAINT * reach || high <= 0;
        double start = signed ? -reach : low < high / 2 ? 0 : Math.min(low, high - 1e-6 * reach);
        scale = new LookupPaintScale(start, reach, Color.WHITE);
        for (int shade = 0; shade < SHADES; shade++)
            scale.add(
                    start + (reach - start) * shade / SHADES,
                    between(signed ? SIGNED : RISING, (shade + 0.5) / SHADES));
    }

    private static Color between(List<Color> stops, double fraction) {
        double position = fraction * (stops.size() - 1);
        float[] from = stops.get((int) position).getRGBColorComponents(null);
        float[] to = stops.get((int) position + 1).getRGBColorComponents(null);
        float share = (float) (position - (int) position);
        return new Color(
                from[0] + share * (to[0] - from[0]),
                from[1] + share * (to[1] - from[1]),
                from[2] + share * (to[2] - from[2]));
    }

    /** With {@code toScale}, a unit is as long on both axes. */
    JFreeChart chart(String title, List<Tile> tiles, NumberAxis horizontal, NumberAxis vertical, boolean toScale) {
        Rectangle2D bounds = tiles.stream()
                .map(tile -> tile.shape.getBounds2D())
                .reduce(Rectangle2D::createUnion)
                .orElseThrow();
        XYPlot plot = toScale
                ? new ScaledPlot(horizontal, vertical, bounds)
                : new XYPlot(null, horizontal, vertical, new XYLineAndShapeRenderer());
        horizontal.setRange(bounds.getMinX(), bounds.getMaxX());
        vertical.setRange(bounds.getMinY(), bounds.getMaxY());
        plot.setDomainGridlinesVisible(false);
        plot.setRangeGridlinesVisible(false);
        List<Tile> known = tiles.stream().filter(tile -> tile.estimate.known()).toList();

        for (Tile tile : known) {
            Paint colour =
                    scale.getPaint(Math.clamp(tile.estimate.value(), scale.getLowerBound(), scale.getUpperBound()));
            Paint edge = toScale ? Color.LIGHT_GRAY : colour;
            plot.addAnnotation(new XYShapeAnnotation(tile.shape, new BasicStroke(0.5f), edge, colour), false);
        }
        List<Tile> missed =
                known.stream().filter(tile -> !tile.estimate.converged()).toList();
        for (Tile tile : missed) cross(plot, tile.shape.getBounds2D());
        boolean hasGaps = known.size() < tiles.size();
        JFreeChart chart = Theme.chart(
                title + (missed.isEmpty() ? "" : " (\u00d7: not converged)") + (hasGaps ? " (grey: no value)" : ""),
                plot,
                false);
        // White would read as zero.
        if (hasGaps) plot.setBackgroundPaint(Color.LIGHT_GRAY);
        PaintScaleLegend legend = new PaintScaleLegend(scale, Theme.axis("", false));
        legend.setPosition(RectangleEdge.RIGHT);
        legend.setMargin(8, 8, 40, 4);
        legend.setSubdivisionCount(SHADES);
        chart.addSubtitle(legend);
        return chart;
    }

    /** Black on white, so that it shows on any colour, and small, so that the colour does too. */
    private static void cross(XYPlot plot, Rectangle2D tile) {
        for (Color colour : List.of(Color.WHITE, Color.BLACK)) {
            for (int slope = -1; slope <= 1; slope += 2) {
                double dx = tile.getWidth() / 5;
                double dy = slope * tile.getHeight() / 5;
                Shape line = new Line2D.Double(
                        tile.getCenterX() - dx, tile.getCenterY() - dy, tile.getCenterX() + dx, tile.getCenterY() + dy);
                plot.addAnnotation(
                        new XYShapeAnnotation(line, new BasicStroke(colour.equals(Color.WHITE) ? 2 : 0.8f), colour),
                        false);
            }
        }
    }

    /** Its area is known only when it is drawn, which starts with the background. */
    private static final class ScaledPlot extends XYPlot {
        private static final long serialVersionUID = 1;
        private final Rectangle2D.Double bounds = new Rectangle2D.Double();

        ScaledPlot(NumberAxis horizontal, NumberAxis vertical, Rectangle2D shown) {
            super(null, horizontal, vertical, new XYLineAndShapeRenderer());
            bounds.setRect(shown);
        }

        @Override
        public void drawBackground(Graphics2D graphics, Rectangle2D area) {
            double unit = Math.max(bounds.width / area.getWidth(), bounds.height / area.getHeight()) / 2;
            double across = unit * area.getWidth();
            double up = unit * area.getHeight();
            getDomainAxis().setRange(bounds.getCenterX() - across, bounds.getCenterX() + across);
            getRangeAxis().setRange(bounds.getCenterY() - up, bounds.getCenterY() + up);
            super.drawBackground(graphics, area);
        }
    }
}
