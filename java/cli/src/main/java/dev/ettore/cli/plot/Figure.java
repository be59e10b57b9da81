package dev.ettore.cli.plot;

import dev.ettore.cli.output.Report;
import dev.ettore.files.tables.ModelSketch;
import dev.ettore.problem.Label;
import dev.ettore.result.Estimate;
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
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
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
    private static final Pattern MEMBER =
            Pattern.compile("(.*)\\[(-?\\d{1,6}(?:,-?\\d{1,6}){0,3})](?:\\.re|(\\.im))?", Pattern.DOTALL);

    private final List<JFreeChart> charts = new ArrayList<>();

    public Figure(Report report, Consumer<String> notes) {
        ModelSketch model = ModelSketch.of(report.problem(), report.flags());
        Map<String, List<Estimate>> byName = new LinkedHashMap<>();
        Map<String, Label> labels = new HashMap<>();
        for (Estimate estimate : report.result().estimates()) {
            Label label = labels.computeIfAbsent(estimate.observable(), _ -> placed(report.label(estimate)));
            byName.computeIfAbsent(familyOf(label), _ -> new ArrayList<>()).add(estimate);
        }
        byName.forEach((name, all) -> {
            Family family = new Family(name, all, e -> Objects.requireNonNull(labels.get(e.observable())))
                    .only(e -> e.interaction() == all.getLast().interaction());
            Label first = family.label(all.getFirst());
            if (first.line().isPresent()) {
                charts.addAll(MomentumMaps.spectra(family));
            } else if (!isMember(first)) {
                charts.add(Curves.values(name, all, report, model.drives()));
                Curves.terms(name, all).ifPresent(charts::add);
            } else {
                charts.addAll(
                        first.k().isEmpty()
                                ? SiteMaps.charts(family, model.lattice())
                                : MomentumMaps.overMomenta(family));
            }
        });
        if (charts.size() > MAX_PANELS) {
            notes.accept("the figure shows the first " + MAX_PANELS + " of " + charts.size() + " panels");
            charts.subList(MAX_PANELS, charts.size()).clear();
        }
    }

    private static boolean isMember(Label label) {
        return MEMBER.matcher(label.observable()).matches()
                && !(label.cell().isEmpty()
                        && label.inCell().isEmpty()
                        && label.k().isEmpty());
    }

    /** A real member, such as a diagonal one, goes with the real parts. */
    private static String familyOf(Label label) {
        return isMember(label) ? MEMBER.matcher(label.observable()).replaceFirst("$1$3") : label.observable();
    }

    /** Format 1 first had a site's coordinates in its name alone. */
    private static Label placed(Label label) {
        Matcher match = MEMBER.matcher(label.observable());
        if (!label.equals(Label.plain(label.observable())) || !match.matches()) return label;
        List<Integer> indices = Arrays.stream(match.group(2).split(",", -1))
                .map(Integer::valueOf)
                .toList();
        List<Integer> cell = indices.stream().limit(3).toList();
        return new Label(label.observable(), cell, indices.stream().skip(3).findFirst(), List.of(), Optional.empty());
    }

    private Dimension size() {
        return new Dimension(Math.min(2, charts.size()) * PANEL_WIDTH, Math.ceilDiv(charts.size(), 2) * PANEL_HEIGHT);
    }

    private void draw(Graphics2D graphics) {
        graphics.setColor(Color.WHITE);
        graphics.fill(new Rectangle(size()));
        for (int i = 0; i < charts.size(); i++) {
            Rectangle panel = new Rectangle(i % 2 * PANEL_WIDTH, i / 2 * PANEL_HEIGHT, PANEL_WIDTH, PANEL_HEIGHT);
            charts.get(i).draw(graphics, panel);
        }
    }

    public void writePng(OutputStream out) throws IOException {
        BufferedImage image = new BufferedImage(
                PIXELS_PER_POINT * size().width, PIXELS_PER_POINT * size().height, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
        draw(graphics);
        graphics.dispose();
        // ImageIO would otherwise go through a temporary file.
        try (ImageOutputStream inMemory = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", inMemory);
        }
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
