package dev.ettore.files.tables;

import dev.ettore.files.text.Node;
import dev.ettore.problem.Label;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.Places;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads the sites and momenta that an observable is measured at: one, or with "all" or a path, a family whose members are named apart. */
record PlaceReader(Lattice lattice) {
    /** A member of a family, and its index if it is a site. */
    record Place(Label label, int site) {}

    private static boolean isAll(Node node) {
        return node.isText() && Node.normalised(node.text()).equals("all");
    }

    private boolean isGraph() {
        return lattice.sitesPerCell() > 1 && lattice.size().equals(List.of(1));
    }

    /** A map, whose refusal is put at its {@code count} if that is to blame. */
    private List<Label> map(Node whole, Optional<Node> count, Function<Places, List<Label>> members) {
        try {
            return members.apply(new Places(lattice));
        } catch (ProblemException e) {
            throw (e.place().equals(Keys.OBSERVABLES) ? whole : count.orElse(whole)).fault(e.reason());
        }
    }

    /** Along an infinite direction, a map has the cells {@code within} some distance of the origin. */
    List<Place> sites(String name, Node table, String key) {
        Node node = table.get(key);
        boolean isUnbounded = isAll(node) && lattice.infinite().contains(true);
        if (isUnbounded != table.has("within"))
            throw isUnbounded
                    ? node.fault("a map of an infinite lattice needs within, the cells to each side of the origin")
                    : table.get("within").fault("this key goes with \"all\" on an infinite lattice");
        if (!isAll(node)) return List.of(new Place(Label.plain(name), site(node)));
        int within = table.find("within").map(Node::integer).orElse(0);
        return map(node, table.find("within"), places -> places.sites(name, within)).stream()
                .map(label -> new Place(label, new Places(lattice).site(label)))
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
        return labels(name, table).stream().map(label -> new Place(label, 0)).toList();
    }

    private List<Label> labels(String name, Node table) {
        Node k = table.get("k");
        Node corners = k.isTable() ? k.only(List.of("path", "points")).get("path") : k;
        Optional<Node> points = k.isTable() ? k.find("points").or(() -> table.find("points")) : table.find("points");
        boolean isPath = k.isTable() || (k.isList() && k.items().stream().anyMatch(Node::isList));
        if (points.isPresent() && !isPath && !(isAll(k) && lattice.infinite().contains(true)))
            throw points.get().fault("this key goes with a path, or with \"all\" on an infinite lattice");
        int count = points.map(Node::integer).orElse(1);
        if (isPath)
            return map(
                    corners,
                    points,
                    places -> places.path(
                            name, corners.items().stream().map(Node::numbers).toList(), count));
        if (!isAll(k)) return List.of(new Label(name, List.of(), Optional.empty(), k.numbers(), Optional.empty()));
        return map(k, points, places -> points.isPresent() ? places.momenta(name, count) : places.momenta(name));
    }
}
