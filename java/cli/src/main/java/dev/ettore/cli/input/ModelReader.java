package dev.ettore.cli.input;

import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code [model]}. */
final class ModelReader {
    private static final List<String> TIGHT_BINDING =
            List.of("kind", "size", "periodic", "interaction", "potential", "disorder", "phase");
    private static final List<String> BONDS =
            with(TIGHT_BINDING, "lattice", "sites", "edges", "hopping", "next_hopping");
    static final Map<String, List<String>> KEYS = new TreeMap<>(Map.of(
            "hubbard", with(BONDS, "neighbour_interaction"),
            "t-v", BONDS,
            "kitaev", with(BONDS, "pairing"),
            "operator", List.of("kind", "modes", "free", "hopping_matrix", "interacting", "interaction"),
            "fcidump", List.of("kind", "file", "interaction", "spin_orbitals", "complex_orbitals"),
            "wannier", with(TIGHT_BINDING, "file", "spinor", "spin_order", "wsvec")));

    /** A model, and the molecule that it is, if it is one. */
    record Loaded(Model model, Optional<Molecule> molecule) {}

    private final Node table;
    private final Attachments attachments;

    private ModelReader(Node table, Attachments attachments) {
        this.table = table;
        this.attachments = attachments;
    }

    private static List<String> with(List<String> keys, String... more) {
        return Stream.concat(keys.stream(), Arrays.stream(more)).toList();
    }

    static Loaded read(Node table, Attachments attachments) {
        if (table.find("kind").isEmpty())
            table.only(KEYS.values().stream().flatMap(List::stream).distinct().toList());
        String kind = table.get("kind").choice(KEYS.keySet());
        ModelReader reader = new ModelReader(table.only(Objects.requireNonNull(KEYS.get(kind))), attachments);
        if (kind.equals("fcidump")) {
            Fcidump.Reading reading = new Fcidump.Reading(
                    table.find("spin_orbitals").map(Node::flag),
                    table.find("complex_orbitals").map(Node::flag));
            Node name = table.get("file");
            Molecule molecule = new Molecule(
                    new Fcidump(attachments.file(name), attachments.text(name), reading, attachments.remarks()));
            return new Loaded(molecule.model(reader.number("interaction", 1)), Optional.of(molecule));
        }
        double interaction = reader.number("interaction", kind.equals("operator") ? 1 : 0);
        return new Loaded(
                switch (kind) {
                    case "operator" -> reader.operators(interaction);
                    case "wannier" ->
                        reader.decorated(new WannierModel(table, attachments).model(interaction, reader::closed));
                    case "hubbard" ->
                        reader.decorated(Model.hubbard(reader.lattice(), interaction)
                                .withNeighbourInteraction(reader.number("neighbour_interaction", 0)));
                    default ->
                        reader.decorated(Model.kitaev(reader.lattice(), reader.number("pairing", 0), interaction));
                },
                Optional.empty());
    }

    private double number(String key, double otherwise) {
        return table.find(key).map(Node::number).orElse(otherwise);
    }

    private LatticeModel decorated(LatticeModel bare) {
        LatticeModel model = bare.withHopping(number("hopping", 1))
                .withNextHopping(number("next_hopping", 0))
                .withPhase(number("phase", 0))
                .withPotential(table.find("potential").map(Node::numbers).orElse(List.of(0.0)));
        warnOfMissingBonds(model.lattice());
        return table.find("disorder")
                .map(node -> node.only(List.of("strength", "seed")))
                .map(node -> model.withDisorder(
                        node.get("strength").number(),
                        node.find("seed").map(Node::whole).orElse(0L)))
                .orElse(model);
    }

    private void warnOfMissingBonds(Lattice lattice) {
        Map<String, Predicate<Lattice.Bond>> carriers = new TreeMap<>(Map.of(
                "next_hopping", bond -> bond.role() == Lattice.Role.NEXT,
                "phase", bond -> bond.x() != 0 && (bond.role() != Lattice.Role.NEXT || number("next_hopping", 0) != 0),
                "pairing", bond -> bond.role() == Lattice.Role.NEAREST,
                "neighbour_interaction", bond -> bond.role() == Lattice.Role.NEAREST));
        // Every kind of bond that a lattice has starts or ends in one of its first cells.
        int sites = (int) Math.min(lattice.sites(), 2L * lattice.sitesPerCell());
        carriers.forEach((key, carries) -> {
            if (number(key, 0) != 0
                    && IntStream.range(0, sites)
                            .noneMatch(site -> lattice.links(site).stream()
                                    .map(Lattice.Link::bond)
                                    .anyMatch(carries)))
                attachments.remarks().warn(table.get(key), "has no effect, since this lattice has no bond to carry it");
        });
    }

    private Lattice lattice() {
        String shape = table.find("lattice")
                .map(node ->
                        node.choice(List.of("chain", "square", "cubic", "triangular", "honeycomb", "kagome", "graph")))
                .orElse(table.find("edges").isPresent() ? "graph" : "square");
        for (String key : shape.equals("graph")
                ? List.of("size", "periodic", "next_hopping", "phase")
                : List.of("sites", "edges")) {
            table.find(key).ifPresent(node -> {
                throw node.fault("this key does not go with a " + shape + " lattice");
            });
        }
        if (shape.equals("graph")) return graph();
        int[] size = table.get("size").integers().stream()
                .mapToInt(Integer::intValue)
                .toArray();
        int wanted = shape.equals("square") ? size.length : shape.equals("chain") ? 1 : shape.equals("cubic") ? 3 : 2;
        if (size.length != wanted)
            throw table.get("size").fault("a " + shape + " lattice needs " + wanted + " lengths");
        return closed(
                switch (shape) {
                    case "triangular" -> Lattice.triangular(size[0], size[1]);
                    case "honeycomb" -> Lattice.honeycomb(size[0], size[1]);
                    case "kagome" -> Lattice.kagome(size[0], size[1]);
                    default -> Lattice.square(size);
                });
    }

    private Lattice closed(Lattice lattice) {
        return table.find("periodic")
                .map(node -> lattice.withPeriodic(
                        node.isList()
                                ? node.items().stream().map(Node::flag).toList()
                                : Collections.nCopies(lattice.size().size(), node.flag())))
                .orElse(lattice);
    }

    private Lattice graph() {
        List<Lattice.Bond> bonds = new ArrayList<>();
        Set<Set<Integer>> seen = new HashSet<>();
        for (Node edge : table.get("edges").items()) {
            List<Node> ends = edge.items();
            if (ends.size() < 2 || ends.size() > 3) throw edge.fault("an edge is [site, site] or [site, site, weight]");
            int from = ends.get(0).integer();
            int to = ends.get(1).integer();
            if (from == to || !seen.add(Set.of(from, to)))
                throw edge.fault(
                        "the edge " + List.of(from, to) + (from == to ? " joins a site to itself" : " is given twice"));
            bonds.add(new Lattice.Bond(
                    Lattice.Role.NEAREST,
                    from,
                    to,
                    0,
                    0,
                    0,
                    ends.size() == 3 ? ends.get(2).number() : 1,
                    0));
        }
        int highest = bonds.stream()
                .mapToInt(bond -> Math.max(bond.from(), bond.to()))
                .max()
                .orElse(0);
        return Lattice.of(List.of(1), table.find("sites").map(Node::integer).orElse(highest + 1), bonds);
    }

    private OperatorModel operators(double interaction) {
        Operator free = table.find("free").map(attachments::operator).orElse(Operator.ZERO);
        Operator interacting =
                table.find("interacting").map(attachments::operator).orElse(Operator.ZERO);
        int modes = Stream.of(free, interacting)
                        .flatMap(operator -> operator.terms().stream())
                        .flatMap(term -> term.factors().stream())
                        .mapToInt(Operator.Symbol::mode)
                        .max()
                        .orElse(0)
                + 1;
        Node name = table.find("hopping_matrix").orElse(null);
        if (name != null) {
            Matrix matrix =
                    Hermiticity.ofEnergies(attachments.matrix(name), attachments.file(name), attachments.remarks());
            List<Operator.Term> terms = new ArrayList<>();
            matrix.forEach((i, j) -> {
                if (matrix.magnitude(i, j) != 0)
                    terms.add(Operator.Term.pairs(matrix.real.at(i, j), matrix.imaginary.at(i, j), i, j));
                if (terms.size() > Matrix.MAX_SPARSE_ENTRIES)
                    throw name.fault(
                            "the matrix has more non-zero entries than the limit of " + Matrix.MAX_SPARSE_ENTRIES);
            });
            free = free.plus(new Operator(terms));
            modes = matrix.size;
        }
        if (interacting.terms().isEmpty() && number("interaction", 0) != 0)
            attachments
                    .remarks()
                    .warn(table.get("interaction"), "has no effect, since there are no terms under interacting");

        return new OperatorModel(table.find("modes").map(Node::integer).orElse(modes), free, interacting, interaction);
    }
}
