package dev.ettore.cli.plot;

import dev.ettore.cli.output.Columns;
import dev.ettore.problem.Label;
import dev.ettore.result.Estimate;
import java.util.LinkedHashMap;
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
            Label first = family.label(family.estimates().getFirst());
            if (first.k().size() == 1) {
                boolean wraps = family.estimates().stream()
                                .allMatch(e -> family.label(e).k().getFirst() >= 0)
                        && family.estimates().stream()
                                .anyMatch(e -> family.label(e).k().getFirst() > 1);
                return new Line(
                        "k / \u03c0",
                        e -> wraps
                                ? inZone(family.label(e).k().getFirst())
                                : family.label(e).k().getFirst());
            }
            List<String> members = family.estimates().stream()
                    .map(e -> family.label(e).observable())
                    .distinct()
                    .toList();
            Map<String, Integer> ranks =
                    IntStream.range(0, members.size()).boxed().collect(Collectors.toMap(members::get, rank -> rank));
            if (first.cell().size() == 1 && first.inCell().isEmpty())
                return new Line("x", e -> family.label(e).cell().getFirst());
            return new Line(
                    first.k().isEmpty() ? "site" : "k / \u03c0 along " + corners(family),
                    e -> ranks.getOrDefault(family.label(e).observable(), 0));
        }

        /** Where the path starts, turns and ends. */
        private static String corners(Family family) {
            Map<String, List<Double>> byName = new LinkedHashMap<>();
            for (Estimate e : family.estimates())
                byName.put(family.label(e).observable(), family.label(e).k());
            List<List<Double>> path = List.copyOf(byName.values());
            return IntStream.range(0, path.size())
                    .filter(i -> i == 0
                            || i + 1 == path.size()
                            || IntStream.range(0, path.get(i).size())
                                    .anyMatch(d -> Math.abs(path.get(i - 1).get(d)
                                                    + path.get(i + 1).get(d)
                                                    - 2 * path.get(i).get(d))
                                            > 1e-9))
                    .limit(6)
                    .mapToObj(i -> path.get(i).stream()
                            .map(part -> Columns.number(part, 3))
                            .collect(Collectors.joining(", ", i + ": (", ")")))
                    .collect(Collectors.joining("  "));
        }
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
        String resolution = ", resolution "
                + Columns.number(
                        family.label(family.estimates().getFirst())
                                .line()
                                .orElseThrow()
                                .resolution(),
                        3);
        if (family.estimates().stream()
                        .map(e -> family.label(e).observable())
                        .distinct()
                        .count()
                == 1) return List.of(Curves.byTime(family.name() + resolution, family, frequency, "frequency"));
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
