package dev.ettore.files.tables;

import dev.ettore.files.Label;
import dev.ettore.files.text.Node;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.ProblemException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the sites and momenta that an observable is measured at: one, or with "all" or a path, a family whose members are named apart. */
record Places(Lattice lattice) {
    private static final int MAX_MAP = 4096;

    /** By the number of infinite directions, the momenta along each that "all" gives. */
    private static final int[] ZONE_POINTS = {0, 32, 16, 4};

    /** A member of a family, and its index if it is a site. */
    record Place(Label label, int site) {
        String name() {
            return label.observable();
        }

        List<Double> radians() {
            return label.k().stream().map(part -> part * Math.PI).toList();
        }
    }

    private static boolean isAll(Node node) {
        return node.isText() && Node.normalised(node.text()).equals("all");
    }

    private boolean isGraph() {
        return lattice.sitesPerCell() > 1 && lattice.size().equals(List.of(1));
    }

    private static String indexed(String name, List<Integer> indices) {
        return indices.stream().map(String::valueOf).collect(Collectors.joining(",", name + "[", "]"));
    }

    /** Every list with one entry from each range, with the first changing fastest. */
    private static List<List<Integer>> grid(Node node, String what, List<int[]> ranges) {
        double count = ranges.stream()
                .mapToDouble(range -> (double) range[1] - range[0])
                .reduce(1, (a, b) -> a * b);
        if (count > MAX_MAP)
            throw node.fault("a map of " + (long) count + " " + what + " is past the limit of " + MAX_MAP);
        List<List<Integer>> points = List.of(List.of());
        for (int[] range : ranges) {
            List<List<Integer>> before = points;
            points = IntStream.range(range[0], range[1])
                    .boxed()
                    .flatMap(last -> before.stream()
                            .map(point -> Stream.concat(point.stream(), Stream.of(last))
                                    .toList()))
                    .toList();
        }
        return points;
    }

    /** Along an infinite direction, a map has the cells {@code within} some distance of the origin. */
    List<Place> sites(String name, Node table, String key) {
        Node node = table.get(key);
        boolean isUnbounded = isAll(node) && lattice.infinite().contains(true);
        if (isUnbounded != table.find("within").isPresent())
            throw isUnbounded
                    ? node.fault("a map of an infinite lattice needs within, the cells to each side of the origin")
                    : table.get("within").fault("this key goes with \"all\" on an infinite lattice");
        if (!isAll(node)) return List.of(new Place(Label.plain(name), site(node)));
        int within = table.find("within").map(Node::integer).orElse(0);
        if (within < 0 || within > MAX_MAP) throw table.get("within").fault("must be from 0 to " + MAX_MAP);
        List<int[]> ranges = new ArrayList<>(List.of(new int[] {0, lattice.sitesPerCell()}));
        for (int d = 0; d < lattice.size().size(); d++)
            ranges.add(
                    lattice.infinite().get(d)
                            ? new int[] {-within, within + 1}
                            : new int[] {0, lattice.size().get(d)});
        return grid(node, "sites", ranges).stream()
                .map(point -> {
                    List<Integer> coordinates = new ArrayList<>(point.subList(1, point.size()));
                    if (lattice.sitesPerCell() > 1) coordinates.add(point.getFirst());
                    List<Integer> shown = isGraph() ? point.subList(0, 1) : coordinates;
                    return new Place(
                            new Label(
                                    indexed(name, shown),
                                    isGraph() ? List.of() : point.subList(1, point.size()),
                                    Optional.of(point.getFirst()).filter(_ -> lattice.sitesPerCell() > 1),
                                    List.of(),
                                    Optional.empty()),
                            lattice.site(coordinates.stream()
                                    .mapToInt(Integer::intValue)
                                    .toArray()));
                })
                .toList();
    }

    /** An index, or the cell's coordinates followed by the site within the cell if it has several. */
    int site(Node node) {
        List<Integer> given = node.integers();
        boolean isInfinite = lattice.infinite().contains(true);
        boolean indexed = (!node.isList() && !isInfinite) || isGraph();
        List<Integer> extents = new ArrayList<>(indexed ? List.of(lattice.sites()) : lattice.size());
        if (!indexed && lattice.sitesPerCell() > 1) extents.add(lattice.sitesPerCell());
        // The origin needs no coordinates.
        if (isInfinite && !node.isList() && given.equals(List.of(0))) return 0;
        if (isInfinite && given.size() != extents.size())
            throw node.fault("a site of this infinite lattice needs " + extents.size() + " coordinates");
        if (!isInfinite
                && (given.size() != extents.size()
                        || IntStream.range(0, given.size())
                                .anyMatch(d -> given.get(d) < 0 || given.get(d) >= extents.get(d))))
            throw node.fault("the site " + given + " is out of range; the last is "
                    + extents.stream().map(extent -> extent - 1).toList());
        try {
            return indexed
                    ? given.getFirst()
                    : lattice.site(given.stream().mapToInt(Integer::intValue).toArray());
        } catch (ProblemException e) {
            throw node.fault("each coordinate of the site " + given + " " + e.reason());
        }
    }

    /** One momentum; "all" that fit the lattice, named by their steps of 2π over the length; or a path through corners, numbered along it. */
    List<Place> momenta(String name, Node table) {
        Node k = table.get("k");
        Node corners = k.isTable() ? k.only(List.of("path", "points")).get("path") : k;
        Optional<Node> points = k.isTable() ? k.find("points").or(() -> table.find("points")) : table.find("points");
        int count = points.map(Node::integer).orElse(0);
        if (points.isPresent() && (count < 1 || count > MAX_MAP))
            throw points.get().fault("must be from 1 to " + MAX_MAP);
        boolean isPath = k.isTable() || (k.isList() && k.items().stream().anyMatch(Node::isList));
        if (points.isPresent() && !isPath && !(isAll(k) && lattice.infinite().contains(true)))
            throw points.get().fault("this key goes with a path, or with \"all\" on an infinite lattice");
        if (isPath) return path(name, corners, Math.max(1, count));
        if (!isAll(k)) return List.of(momentum(name, k.numbers()));
        int unbounded = count > 0 ? count : ZONE_POINTS[Collections.frequency(lattice.infinite(), true)];
        List<int[]> ranges = IntStream.range(0, lattice.size().size())
                .mapToObj(d -> new int[] {
                    0, lattice.infinite().get(d) ? unbounded : lattice.size().get(d)
                })
                .toList();
        return grid(k, "momenta", ranges).stream()
                .map(steps -> momentum(
                        indexed(name, steps),
                        IntStream.range(0, steps.size())
                                .mapToObj(d -> 2.0 * steps.get(d) / ranges.get(d)[1])
                                .toList()))
                .toList();
    }

    private static Place momentum(String name, List<Double> k) {
        return new Place(new Label(name, List.of(), Optional.empty(), k, Optional.empty()), 0);
    }

    private List<Place> path(String name, Node node, int steps) {
        List<List<Double>> corners = node.items().stream().map(Node::numbers).toList();
        if (corners.isEmpty()
                || corners.stream()
                        .anyMatch(corner -> corner.size() != lattice.size().size()))
            throw node.fault(
                    "a path is a list of momenta, each with " + lattice.size().size() + " components");
        return grid(node, "momenta", List.of(new int[] {
                    0, (int) Math.min(Integer.MAX_VALUE, (corners.size() - 1L) * steps + 1)
                }))
                .stream()
                .map(index -> {
                    List<Double> from = corners.get(index.getFirst() / steps);
                    List<Double> to = corners.get(Math.ceilDiv(index.getFirst(), steps));
                    return momentum(
                            indexed(name, index),
                            IntStream.range(0, from.size())
                                    .mapToObj(d -> from.get(d)
                                            + (to.get(d) - from.get(d)) * (index.getFirst() % steps) / steps)
                                    .toList());
                })
                .toList();
    }
}
