package dev.ettore.files.tables;

import dev.ettore.files.fcidump.Fcidump;
import dev.ettore.files.fcidump.Molecule;
import dev.ettore.files.matrix.Hermiticity;
import dev.ettore.files.matrix.Matrix;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.formula.Expression;
import dev.ettore.formula.FormulaParser;
import dev.ettore.problem.Drive;
import dev.ettore.problem.DrivenModel;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Coupling;
import dev.ettore.problem.model.Couplings;
import dev.ettore.problem.model.Description;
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
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code [model]}. */
public final class ModelReader {
    private static final List<String> TIGHT_BINDING =
            List.of("kind", "size", "periodic", "interaction", "potential", "disorder", "phase", "drives");
    private static final List<String> BONDS = with(TIGHT_BINDING, "lattice", "sites", "edges", "flux");
    public static final Map<String, List<String>> KEYS = new TreeMap<>(Map.of(
            "hubbard", keys(2, _ -> true),
            "t-v", keys(1, coupling -> !coupling.pairs()),
            "kitaev", keys(1, _ -> true),
            "operator",
                    List.of(
                            "kind",
                            "modes",
                            "free",
                            "hopping_matrix",
                            "interacting",
                            "interaction",
                            "drives",
                            "spinful"),
            "fcidump", List.of("kind", "file", "interaction", "spin_orbitals", "complex_orbitals", "drives"),
            "wannier", with(TIGHT_BINDING, "file", "spinor", "spin_order", "wsvec", "field")));

    /**
     * A model, and the molecule that it is, if it is one.
     *
     * @param sites the model, if it has a lattice, and else a chain that only numbers its orbitals
     */
    public record Loaded(Model model, Optional<Molecule> molecule, LatticeModel sites) {
        static Loaded ofOrbitals(Model model, Optional<Molecule> molecule, boolean hasSpin) {
            Lattice chain = Lattice.square(hasSpin ? model.modes() / 2 : model.modes());
            return new Loaded(model, molecule, hasSpin ? Model.hubbard(chain, 0) : Model.tV(chain, 0));
        }
    }

    private final Node table;
    private final Attachments attachments;
    private final Remarks remarks;

    private ModelReader(Node table, Attachments attachments) {
        this.table = table;
        this.attachments = attachments;
        remarks = attachments.remarks();
    }

    private static List<String> with(List<String> keys, String... more) {
        return Stream.concat(keys.stream(), Arrays.stream(more)).toList();
    }

    /** Those of a lattice, and of some of the couplings that it can carry. */
    private static List<String> keys(int modesPerSite, Predicate<Coupling> has) {
        Stream<String> strengths =
                Couplings.of(modesPerSite).stream().filter(has).map(coupling -> Keys.bare(coupling.key()));
        return Stream.concat(BONDS.stream(), strengths).distinct().toList();
    }

    public static Loaded read(Node table, Attachments attachments) {
        if (!table.has("kind"))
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
            boolean hasSpin = molecule.integrals().hasSpin();
            return Loaded.ofOrbitals(reader.driven(molecule::model), Optional.of(molecule), hasSpin);
        }
        if (kind.equals("operator")) return reader.withSites(reader.driven(reader::operators));
        LatticeModel model = reader.decorated(
                switch (kind) {
                    case "wannier" -> new WannierModel(table, attachments).model(reader.lengths(), reader::closed);
                    case "hubbard" -> Model.hubbard(reader.lattice(), 0);
                    default -> Model.tV(reader.lattice(), 0);
                });
        return new Loaded(model, Optional.empty(), model);
    }

    private Loaded withSites(Model model) {
        boolean spinful = table.flag("spinful", false);
        if (spinful && model.modes() % 2 == 1)
            throw table.get("spinful").fault("two spins need an even number of modes, not " + model.modes());
        return Loaded.ofOrbitals(model, Optional.empty(), spinful);
    }

    private boolean isSet(String key) {
        return table.find(key).filter(node -> !Strengths.isZero(node)).isPresent();
    }

    private Formula strength(Node node) {
        Formula formula = Strengths.read(node);
        if (node.isText() && FormulaParser.mayHoldDecimalComma(node.text()))
            remarks.warn(
                    node,
                    "has a comma between digits, which is read as parting two arguments; put a space after it, or write a decimal point");
        return formula;
    }

    private List<Drive> drives() {
        return table.find("drives").map(Node::items).orElse(List.of()).stream()
                .map(drive -> drive.only(List.of("operator", "strength")))
                .map(drive -> new Drive(attachments.operator(drive.get("operator")), strength(drive.get("strength"))))
                .toList();
    }

    /** A model without a lattice, from its form at a constant interaction. */
    private Model driven(DoubleFunction<OperatorModel> atInteraction) {
        Formula interaction = table.find("interaction").map(this::strength).orElse(Formula.of(1));
        boolean isConstant = interaction.expression() instanceof Expression.Constant;
        OperatorModel base =
                atInteraction.apply(isConstant ? interaction.expression().at(0) : 1);
        if (isConstant && drives().isEmpty()) return base;
        DrivenModel model =
                isConstant ? DrivenModel.of(base) : DrivenModel.of(base).withEnvelope(interaction);
        for (Drive drive : drives()) model = model.withDrive(drive);
        return model;
    }

    private LatticeModel decorated(LatticeModel bare) {
        LatticeModel model = bare;
        for (LatticeModel.Parameter parameter : LatticeModel.Parameter.values()) {
            Node node = table.find(Node.normalised(parameter.name())).orElse(null);
            if (node == null) continue;
            Formula formula = strength(node);
            if (table.has("edges") && formula.expression().uses(Expression.Variable.X))
                throw node.fault("a graph has no coordinate x; the number of a site is b");
            model = model.with(parameter, formula);
            attachments.roundedAngles().inspect(node, parameter, formula.expression(), model.lattice());
        }
        for (Drive drive : drives()) model = model.withDrive(drive);
        warnOfMissingBonds(Description.of(model));
        warnOfSeam(model);
        if (!table.has("disorder")) return model;
        Node disorder = table.get("disorder").only(List.of("strength", "seed"));
        return model.withDisorder(
                disorder.get("strength").number(),
                disorder.find("seed").map(Node::whole).orElse(0L));
    }

    private void warnOfSeam(LatticeModel model) {
        Lattice lattice = model.lattice();
        Expression flux = model.formula(LatticeModel.Parameter.FLUX).expression();
        if (!lattice.periodic().getFirst() || lattice.infinite().getFirst()) return;
        int length = lattice.size().getFirst();
        if (flux.dependsOnTime() || Math.abs(Math.IEEEremainder(flux.at(0) * length, 2 * Math.PI)) > 1e-9)
            remarks.warn(
                    table.get("flux"),
                    "times the length along x is no multiple of 2 pi, so the plaquettes that close the ring have another flux");
    }

    private void warnOfMissingBonds(Description model) {
        Lattice lattice = model.lattice();
        Map<String, Predicate<Lattice.Bond>> carriers = new TreeMap<>();
        carriers.put("phase", bond -> bond.x() != 0 && (bond.role() != Lattice.Role.NEXT || isSet("next_hopping")));
        for (Coupling coupling : model.couplings().toList())
            coupling.bonds()
                    .ifPresent(role ->
                            carriers.merge(Keys.bare(coupling.key()), bond -> bond.role() == role, Predicate::or));
        // Every kind of bond that a lattice has starts or ends in one of its first cells.
        int sites = (int) Math.min(lattice.sites(), 2L * lattice.sitesPerCell());
        carriers.forEach((key, carries) -> {
            if (isSet(key)
                    && IntStream.range(0, sites)
                            .noneMatch(site -> lattice.links(site).stream()
                                    .map(Lattice.Link::bond)
                                    .anyMatch(carries)))
                remarks.warn(table.get(key), "has no effect, since this lattice has no bond to carry it");
        });
    }

    private Lattice lattice() {
        String shape = table.find("lattice")
                .map(node ->
                        node.choice(List.of("chain", "square", "cubic", "triangular", "honeycomb", "kagome", "graph")))
                .orElse(table.has("edges") ? "graph" : "square");
        for (String key : shape.equals("graph")
                ? List.of("size", "periodic", "next_hopping", "phase", "flux")
                : List.of("sites", "edges")) {
            if (table.has(key)) throw table.get(key).fault("this key does not go with a " + shape + " lattice");
        }
        if (shape.equals("graph")) return graph();
        int[] size = lengths().stream().mapToInt(Integer::intValue).toArray();
        int wanted = shape.equals("square") ? size.length : shape.equals("chain") ? 1 : shape.equals("cubic") ? 3 : 2;
        if (size.length != wanted)
            throw table.get("size").fault("a " + shape + " lattice needs " + wanted + " lengths");
        if (isSet("flux") && (size.length < 2 || !List.of("square", "cubic").contains(shape)))
            throw table.get("flux").fault("needs a square or a cubic lattice");
        return closed(
                switch (shape) {
                    case "triangular" -> Lattice.triangular(size[0], size[1]);
                    case "honeycomb" -> Lattice.honeycomb(size[0], size[1]);
                    case "kagome" -> Lattice.kagome(size[0], size[1]);
                    default -> Lattice.square(size);
                });
    }

    private static boolean isInfinite(Node length) {
        return length.isText()
                ? Node.normalised(length.text()).matches("\\+?inf(init[ey])?")
                : length.value().equals(Double.POSITIVE_INFINITY);
    }

    /** With 1 in place of an infinite length. */
    private List<Integer> lengths() {
        return table.get("size").items().stream()
                .map(length -> isInfinite(length) ? 1 : length.integer())
                .toList();
    }

    private Lattice closed(Lattice finite) {
        List<Boolean> infinite =
                table.get("size").items().stream().map(ModelReader::isInfinite).toList();
        Lattice lattice = infinite.contains(true) ? finite.withInfinite(infinite) : finite;
        Node periodic = table.find("periodic").orElse(null);
        if (periodic == null) return lattice;
        List<Boolean> flags = periodic.items().stream().map(Node::flag).toList();
        return lattice.withPeriodic(
                periodic.isList() ? flags : Collections.nCopies(lattice.size().size(), flags.getFirst()));
    }

    private Lattice graph() {
        List<Lattice.Bond> bonds = new ArrayList<>();
        Set<Set<Integer>> seen = new HashSet<>();
        int highest = 0;
        for (Node edge : table.get("edges").items()) {
            List<Node> ends = edge.items();
            if (ends.size() < 2 || ends.size() > 3) throw edge.fault("an edge is [site, site] or [site, site, weight]");
            int from = ends.get(0).integer();
            int to = ends.get(1).integer();
            if (from == to || !seen.add(Set.of(from, to)))
                throw edge.fault(
                        "the edge " + List.of(from, to) + (from == to ? " joins a site to itself" : " is given twice"));
            double weight = ends.size() == 3 ? ends.get(2).number() : 1;
            bonds.add(new Lattice.Bond(Lattice.Role.NEAREST, from, to, 0, 0, 0, weight, 0));
            highest = Math.max(highest, Math.max(from, to));
        }
        return Lattice.of(List.of(1), table.find("sites").map(Node::integer).orElse(highest + 1), bonds);
    }

    private OperatorModel operators(double interaction) {
        Operator free = table.find("free").map(attachments::operator).orElse(Operator.ZERO);
        Operator interacting =
                table.find("interacting").map(attachments::operator).orElse(Operator.ZERO);
        Stream<Operator> all =
                Stream.concat(Stream.of(free, interacting), drives().stream().map(Drive::operator));
        int modes = all.flatMap(operator -> operator.terms().stream())
                        .flatMap(term -> term.factors().stream())
                        .mapToInt(Operator.Symbol::mode)
                        .reduce(0, Math::max)
                + 1;
        Node name = table.find("hopping_matrix").orElse(null);
        if (name != null) {
            Matrix matrix = Hermiticity.ofEnergies(attachments.matrix(name), attachments.file(name), remarks);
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
        if (interacting.terms().isEmpty() && isSet("interaction"))
            remarks.warn(table.get("interaction"), "has no effect, since there are no terms under interacting");

        return new OperatorModel(table.find("modes").map(Node::integer).orElse(modes), free, interacting, interaction);
    }
}
