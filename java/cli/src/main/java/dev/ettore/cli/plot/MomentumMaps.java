package dev.ettore.cli.plot;

import dev.ettore.cli.output.Columns;
import dev.ettore.problem.Label;
import dev.ettore.result.Estimate;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;

/** The charts of results over the zone, or along a path through it, and of spectra. */
final class MomentumMaps {
    private static final Pattern ONE_INDEX = Pattern.compile(".*\\[(-?\\d{1,9})](\\.re|\\.im|)", Pattern.DOTALL);

    private MomentumMaps() {}

    /** A place along a line: a momentum of a chain, a site, or a step of a path. */
    private record Line(String axis, ToDoubleFunction<Estimate> position) {
        static Line of(Family family) {
            List<Label> members = family.members();
            Label first = members.getFirst();
            if (first.k().size() == 1) {
                DoubleSummaryStatistics range = members.stream()
                        .mapToDouble(label -> label.k().getFirst())
                        .summaryStatistics();
                ToDoubleFunction<Estimate> k = e -> family.label(e).k().getFirst();
                boolean wraps = range.getMin() >= 0 && range.getMax() > 1;
                return new Line("k / \u03c0", wraps ? e -> inZone(k.applyAsDouble(e)) : k);
            }
            Map<String, Integer> ranks = new HashMap<>();
            for (Label member : members) ranks.put(member.observable(), ranks.size());
            if (first.cell().size() == 1 && first.inCell().isEmpty())
                return new Line("x", e -> family.label(e).cell().getFirst());
            return new Line(
                    first.k().isEmpty() ? "site" : "k / \u03c0 along " + corners(members),
                    e -> ranks.getOrDefault(family.label(e).observable(), 0));
        }

        /** Where the path starts, turns and ends. */
        private static String corners(List<Label> members) {
            List<List<Double>> path = members.stream().map(Label::k).toList();
            return IntStream.range(0, path.size())
                    .filter(i -> i == 0 || i + 1 == path.size() || turns(path.get(i - 1), path.get(i), path.get(i + 1)))
                    .limit(6)
                    .mapToObj(i -> path.get(i).stream()
                            .map(part -> Columns.number(part, 3))
                            .collect(Collectors.joining(", ", i + ": (", ")")))
                    .collect(Collectors.joining("  "));
        }
    }

    private static boolean turns(List<Double> before, List<Double> k, List<Double> after) {
        return IntStream.range(0, k.size()).anyMatch(d -> Math.abs(before.get(d) + after.get(d) - 2 * k.get(d)) > 1e-9);
    }

    private static double inZone(double k) {
        return k > 1 ? k - 2 : k;
    }

    /** A zone of three dimensions is cut at kz = 0. */
    static List<JFreeChart> overMomenta(Family family) {
        if (ONE_INDEX.matcher(family.estimates().getFirst().observable()).matches()) {
            Line line = Line.of(family);
            return List.of(Curves.byTime(family.name(), family, line.position, line.axis));
        }
        Family plane = family.only(e -> family.label(e).k().stream().skip(2).allMatch(kz -> kz == 0));
        ColourMap colours = new ColourMap(plane.estimates());
        return plane.shownTimes().stream()
                .map(time -> colours.chart(
                        plane.title(time)
                                + (plane.estimates().size() < family.estimates().size() ? ", kz = 0" : ""),
                        Family.tiles(
                                plane.at(time),
                                e -> inZone(plane.label(e).k().getFirst()),
                                e -> inZone(plane.label(e).k().get(1))),
                        Theme.axis("kx / \u03c0", false),
                        Theme.axis("ky / \u03c0", false),
                        true))
                .toList();
    }

    static List<JFreeChart> spectra(Family family) {
        ToDoubleFunction<Estimate> frequency =
                e -> family.label(e).line().orElseThrow().frequency();
        List<Label> members = family.members();
        Label.Line first = members.getFirst().line().orElseThrow();
        String resolution = ", resolution " + Columns.number(first.resolution(), 3);
        if (members.size() == 1)
            return List.of(Curves.byTime(family.name() + resolution, family, frequency, "frequency"));
        Line line = Line.of(family);
        ColourMap colours = new ColourMap(family.estimates());
        return family.shownTimes().stream()
                .map(time -> colours.chart(
                        family.title(time) + resolution,
                        Family.tiles(family.at(time), line.position, frequency),
                        Theme.axis(line.axis, false),
                        Theme.axis("frequency", false),
                        false))
                .toList();
    }
}
