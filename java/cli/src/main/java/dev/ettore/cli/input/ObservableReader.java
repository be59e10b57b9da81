package dev.ettore.cli.input;

import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads {@code [observables]}: operator text, or a kind and the sites that it is on. */
final class ObservableReader {
    private static final int MAX_MAP = 4096;
    static final Map<String, List<String>> KEYS = new TreeMap<>(Map.of(
            "density", List.of("kind", "site", "spin"),
            "double_occupancy", List.of("kind", "site"),
            "magnetisation", List.of("kind", "site"),
            "current", List.of("kind", "from", "to", "spin"),
            "correlation", List.of("kind", "from", "to", "of", "spin"),
            "momentum", List.of("kind", "k", "spin"),
            "imbalance", List.of("kind", "spin"),
            "number", List.of("kind", "spin"),
            "energy", List.of("kind", "per_site")));

    private final Model model;
    private final Attachments attachments;
    private final Map<String, Observable> read = new LinkedHashMap<>();

    private ObservableReader(Model model, Attachments attachments) {
        this.model = model;
        this.attachments = attachments;
    }

    static Map<String, Observable> read(Node table, Model model, Attachments attachments) {
        ObservableReader reader = new ObservableReader(model, attachments);
        table.entries().forEach((name, node) -> {
            try {
                reader.add(name, node);
            } catch (ProblemException e) {
                throw node.fault(e.reason());
            }
        });
        return reader.read;
    }

    private void put(String name, Node node, Observable observable) {
        if (read.put(name, observable) != null)
            throw node.fault("the name " + InputException.quote(name) + " is taken");
    }

    private void add(String name, Node node) {
        boolean word = node.isText() && node.text().matches("[A-Za-z_ -]{4,40}");
        if (!word && (!node.isTable() || node.find("file").isPresent())) {
            put(name, node, attachments.operator(node));
            return;
        }
        Node table = word ? new Node(Map.of("kind", node), node.file(), node.line(), node.path()) : node;
        String kind = table.get("kind").choice(KEYS.keySet());
        table.only(Objects.requireNonNull(KEYS.get(kind)));
        if (kind.equals("energy")) {
            int sites =
                    model instanceof LatticeModel lattice ? lattice.lattice().sites() : model.modes();
            put(
                    name,
                    node,
                    new Observable.Energy(table.find("per_site").map(Node::flag).orElse(false) ? 1.0 / sites : 1));
        } else if (model instanceof LatticeModel lattice) {
            onLattice(name, kind, table, lattice);
        } else if (kind.equals("number") && table.find("spin").isEmpty()) {
            put(
                    name,
                    node,
                    new Operator(IntStream.range(0, model.modes())
                            .mapToObj(j -> Operator.Term.pairs(1, 0, j, j))
                            .toList()));
        } else {
            throw node.fault("this observable needs a lattice model; write it as operator text");
        }
    }

    private void onLattice(String name, String kind, Node table, LatticeModel on) {
        Observables named = new Observables(on);
        Lattice lattice = on.lattice();
        Observables.Spin spin = table.find("spin")
                .map(node -> node.choice(Observables.Spin.class))
                .orElse(Observables.Spin.BOTH);
        switch (kind) {
            case "density" -> atSites(name, table.get("site"), lattice, site -> named.density(site, spin));
            case "double_occupancy" -> atSites(name, table.get("site"), lattice, named::doubleOccupancy);
            case "magnetisation" -> atSites(name, table.get("site"), lattice, named::magnetisation);
            case "current" ->
                put(name, table, named.current(site(table.get("from"), lattice), site(table.get("to"), lattice), spin));
            case "momentum" -> momenta(name, table, lattice, spin);
            case "imbalance" -> put(name, table, named.imbalance(spin));
            case "number" -> put(name, table, named.number(spin));
            default -> {
                int from = site(table.get("from"), lattice);
                String of = table.find("of")
                        .map(node -> node.choice(List.of("particle", "density", "magnetisation")))
                        .orElse("particle");
                if (of.equals("magnetisation") && spin != Observables.Spin.BOTH)
                    attachments.remarks().warn(table.get("spin"), "has no effect on a correlation of magnetisations");
                atSites(name, table.get("to"), lattice, to -> switch (of) {
                    case "particle" -> named.correlation(from, to, spin);
                    case "density" -> named.density(from, spin).times(named.density(to, spin));
                    default -> named.magnetisation(from).times(named.magnetisation(to));
                });
            }
        }
    }

    /** One momentum, or with "all" those that fit the lattice, each named by its steps of 2π over the length. */
    private void momenta(String name, Node table, Lattice lattice, Observables.Spin spin) {
        Node k = table.get("k");
        if (!isAll(k)) {
            put(
                    name,
                    table,
                    new Observable.Momentum(
                            k.numbers().stream().map(part -> part * Math.PI).toList(), spin));
            return;
        }
        int cells = lattice.sites() / lattice.sitesPerCell();
        if (cells > MAX_MAP) throw k.fault("a map of " + cells + " momenta is past the limit of " + MAX_MAP);
        for (int cell = 0; cell < cells; cell++) {
            StringJoiner steps = new StringJoiner(",", name + "[", "]");
            List<Double> radians = new ArrayList<>();
            for (int d = 0; d < lattice.size().size(); d++) {
                int step = lattice.coordinate(cell * lattice.sitesPerCell(), d);
                steps.add(Integer.toString(step));
                radians.add(2 * Math.PI * step / lattice.size().get(d));
            }
            put(steps.toString(), table, new Observable.Momentum(radians, spin));
        }
    }

    private static boolean isAll(Node node) {
        return node.isText() && Node.normalised(node.text()).equals("all");
    }

    /** One site, or with "all" a map, whose members are named by their coordinates. */
    private void atSites(String name, Node node, Lattice lattice, IntFunction<Operator> observable) {
        if (!isAll(node)) {
            put(name, node, observable.apply(site(node, lattice)));
            return;
        }
        if (lattice.sites() > MAX_MAP)
            throw node.fault("a map of " + lattice.sites() + " sites is past the limit of " + MAX_MAP);
        for (int site = 0; site < lattice.sites(); site++) {
            StringJoiner coordinates = new StringJoiner(",", name + "[", "]");
            for (int d = 0; d < lattice.size().size() && !isGraph(lattice); d++)
                coordinates.add(Integer.toString(lattice.coordinate(site, d)));
            if (lattice.sitesPerCell() > 1) coordinates.add(Integer.toString(site % lattice.sitesPerCell()));
            put(coordinates.toString(), node, observable.apply(site));
        }
    }

    private static boolean isGraph(Lattice lattice) {
        return lattice.sitesPerCell() > 1 && lattice.size().equals(List.of(1));
    }

    /** An index, or the cell's coordinates followed by the site within the cell if it has several. */
    private static int site(Node node, Lattice lattice) {
        List<Integer> given = node.integers();
        boolean indexed = !node.isList() || isGraph(lattice);
        List<Integer> extents = new ArrayList<>(indexed ? List.of(lattice.sites()) : lattice.size());
        boolean inCell = !indexed && lattice.sitesPerCell() > 1;
        if (inCell) extents.add(lattice.sitesPerCell());
        if (given.size() != extents.size()
                || IntStream.range(0, given.size()).anyMatch(d -> given.get(d) < 0 || given.get(d) >= extents.get(d))) {
            throw node.fault("the site " + given + " is out of range; the last is "
                    + extents.stream().map(extent -> extent - 1).toList());
        }
        int cell = 0;
        for (int d = extents.size() - (inCell ? 2 : 1); d >= 0; d--) cell = cell * extents.get(d) + given.get(d);
        return inCell ? cell * lattice.sitesPerCell() + given.getLast() : cell;
    }
}
