package dev.ettore.cli.plot;

import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.JFreeChart;

/** A result's charts in two columns, as SVG or PNG. */
public final class Figure {
    private static final int PANEL_WIDTH = 520;
    private static final int PANEL_HEIGHT = 340;
    private static final int PIXELS_PER_POINT = 2;
    private static final int MAX_PANELS = 16;

    private final List<JFreeChart> charts = new ArrayList<>();

    public Figure(Result result, Consumer<String> notes) {
        Map<String, List<Estimate>> curves = new LinkedHashMap<>();
        Map<String, List<Estimate>> maps = new LinkedHashMap<>();
        for (Estimate estimate : result.estimates()) {
            Optional<String> map = SiteMaps.mapOf(estimate);
            (map.isPresent() ? maps : curves)
                    .computeIfAbsent(map.orElse(estimate.observable()), _ -> new ArrayList<>())
                    .add(estimate);
        }
        curves.forEach((name, estimates) -> {
            charts.add(Curves.values(name, estimates));
            Curves.terms(name, estimates).ifPresent(charts::add);
        });
        maps.forEach((name, estimates) -> charts.addAll(SiteMaps.charts(name, estimates)));
        if (charts.size() > MAX_PANELS) {
            notes.accept("the figure shows the first " + MAX_PANELS + " of " + charts.size() + " panels");
            charts.subList(MAX_PANELS, charts.size()).clear();
        }
    }

    private Dimension size() {
        return new Dimension(Math.min(2, charts.size()) * PANEL_WIDTH, Math.ceilDiv(charts.size(), 2) * PANEL_HEIGHT);
    }

    private void draw(Graphics2D graphics) {
        graphics.setColor(Color.WHITE);
        graphics.fill(new Rectangle(size()));
        for (int i = 0; i < charts.size(); i++)
            charts.get(i)
                    .draw(
                            graphics,
                            new Rectangle(i % 2 * PANEL_WIDTH, i / 2 * PANEL_HEIGHT, PANEL_WIDTH, PANEL_HEIGHT));
    }

    public void writePng(OutputStream out) throws IOException {
        BufferedImage image = new BufferedImage(
                PIXELS_PER_POINT * size().width, PIXELS_PER_POINT * size().height, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
        draw(graphics);
        graphics.dispose();
        ImageIO.write(image, "png", out);
    }

    public void writeSvg(OutputStream out) throws IOException {
        try {
            SVGGeneratorContext context = SVGGeneratorContext.createDefault(DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument());
            context.setComment(null);
            SVGGraphics2D graphics = new SVGGraphics2D(context, false);
            graphics.setSVGCanvasSize(size());
            draw(graphics);
            OutputStreamWriter writer = new OutputStreamWriter(out, StandardCharsets.UTF_8);
            graphics.stream(writer, false);
            writer.flush();
        } catch (ParserConfigurationException e) {
            throw new IOException(e);
        }
    }
}
