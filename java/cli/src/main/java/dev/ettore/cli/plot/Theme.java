package dev.ettore.cli.plot;

import dev.ettore.cli.output.Columns;
import java.awt.Color;
import java.awt.Font;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.NumberTickUnitSource;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleInsets;

/** The look that all charts share. Its colours are Okabe and Ito's, which colour-blind readers can tell apart. */
final class Theme {
    static final List<Color> COLOURS = Stream.of(0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000)
            .map(Color::new)
            .toList();
    static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);

    private Theme() {}

    static NumberAxis axis(String label, boolean integers) {
        NumberAxis axis = new NumberAxis(label);
        axis.setAutoRangeIncludesZero(false);
        axis.setLabelFont(TEXT);
        axis.setTickLabelFont(TEXT);
        axis.setStandardTickUnits(new NumberTickUnitSource(
                integers, new DecimalFormat("0.########", DecimalFormatSymbols.getInstance(Locale.ROOT))));
        axis.setAutoRangeMinimumSize(1e-6);
        if (integers) axis.setTickUnit(new NumberTickUnit(1), false, false);
        return axis;
    }

    static XYPlot styled(XYPlot plot) {
        plot.setBackgroundPaint(Color.WHITE);
        plot.setDomainGridlinePaint(Color.LIGHT_GRAY);
        plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
        return plot;
    }

    /** Without what XML cannot hold: half of a surrogate pair, U+FFFE and U+FFFF. */
    private static String drawable(String text) {
        return Columns.printable(text).replaceAll("[\\p{Cs}\\x{FFFE}\\x{FFFF}]", "\ufffd");
    }

    static JFreeChart chart(String title, XYPlot plot, boolean legend) {
        JFreeChart chart = new JFreeChart(drawable(title), TEXT.deriveFont(Font.BOLD, 14), styled(plot), legend);
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(6, 6, 6, 12));
        if (legend) chart.getLegend().setItemFont(TEXT);
        return chart;
    }
}
