package dev.ettore.files.tables;

import dev.ettore.files.fcidump.Molecule;
import dev.ettore.files.matrix.Hermiticity;
import dev.ettore.files.matrix.Matrix;
import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.lattice.state.EquilibriumHamiltonian;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code [state]}, given the table and the model of {@code [model]}. */
public record StateReader(Node modelTable, ModelReader.Loaded loaded, Attachments attachments) {
    private static final int MAX_DIMERS = 100_000;
    public static final Map<String, List<String>> KEYS = new TreeMap<>(Map.of(
            "neel", List.of(),
            "occupied", List.of("occupied"),
            "ground", List.of("chemical_potential", "particles", "filling", "model"),
            "thermal", List.of("beta", "chemical_potential", "particles", "filling", "model"),
            "covariance", List.of("file"),
            "correlation", List.of("file"),
            "mixture", List.of("components"),
            "clusters", List.of("clusters"),
            "dimers", List.of("pairs")));

    private Model model() {
        return loaded.model();
    }

    public State read(Node table) {
        return read(table, List.of("kind"));
    }

    private State read(Node table, List<String> common) {
        if (!table.has("kind"))
            table.only(Stream.concat(common.stream(), KEYS.values().stream().flatMap(List::stream))
                    .distinct()
                    .toList());
        String kind = table.get("kind").choice(KEYS.keySet());
        table.only(Stream.concat(common.stream(), Objects.requireNonNull(KEYS.get(kind)).stream())
                .toList());
        return switch (kind) {
            case "neel" -> model() instanceof LatticeModel ? State.neel() : occupied(table.get("kind"), alternating());
            case "occupied" ->
                occupied(table.get("occupied"), table.get("occupied").integers());
            case "ground" -> equilibrium(table, State.ground());
            case "thermal" -> equilibrium(table, State.thermal(table.get("beta").number()));
            case "covariance" -> covariance(table.get("file"), model().modes(), attachments);
            case "correlation" -> correlation(table.get("file"), attachments);
            case "clusters" ->
                new State.Clusters(table.get("clusters").items().stream()
                        .map(attachments::operator)
                        .toList());
            case "dimers" -> dimers(table);
            default ->
                new State.Mixture(table.get("components").items().stream()
                        .map(part ->
                                new State.Component(part.get("weight").number(), read(part, List.of("kind", "weight"))))
                        .toList());
        };
    }

    /** The Néel state of orbitals that are numbered along a chain. */
    private List<Integer> alternating() {
        int spins = loaded.sites().modesPerSite();
        return IntStream.range(0, model().modes())
                .filter(mode -> (mode / spins % 2 == 0) == (mode % spins == 0))
                .boxed()
                .toList();
    }

    private State occupied(Node list, List<Integer> modes) {
        int electrons = loaded.molecule().map(Molecule::electrons).orElse(modes.size());
        if (electrons != modes.size())
            attachments
                    .remarks()
                    .note(list.path() + " has " + modes.size() + " electrons, where NELEC is " + electrons);
        return new State.Occupied(modes);
    }

    private State equilibrium(Node table, State.Equilibrium bare) {
        Optional<Node> particles = table.find("particles");
        Optional<Node> potential = table.find("chemical_potential");
        if (particles.isPresent() && potential.isPresent())
            throw particles.get().fault("give particles or chemical_potential, not both");
        Optional<Node> filling = table.find("filling");
        if (filling.isPresent() && (particles.isPresent() || potential.isPresent()))
            throw filling.get().fault("give just one of filling, particles and chemical_potential");
        ModelReader.Loaded source = table.find("model").map(this::before).orElse(loaded);
        State.Equilibrium state = table.has("model") ? bare.of(source.model()) : bare;
        if (source.model() instanceof OperatorModel model
                && EquilibriumHamiltonian.comesFromInteraction(Description.of(model)))
            attachments.remarks().corrected("one-body interaction");
        if (filling.isPresent())
            return state.withFilling(filling.get().number()
                    / (model() instanceof LatticeModel ? 1 : loaded.sites().modesPerSite()));
        if (particles.isPresent()) return state.withParticles(particles.get().integer());
        if (potential.isPresent())
            return state.withChemicalPotential(potential.get().number());
        Molecule molecule = source.molecule().orElse(null);
        if (molecule == null) return state;
        OperatorModel model = EquilibriumHamiltonian.atTimeZero(Description.of(source.model()));
        Remarks remarks = attachments.remarks();
        remarks.corrected("electrons");
        remarks.note("the state has the " + molecule.electrons()
                + " electrons of NELEC, in the levels of the one-body integrals");
        return molecule.withElectrons(state, model);
    }

    /** The model before a quench. */
    private ModelReader.Loaded before(Node overrides) {
        for (String key : List.of("interaction", "neighbour_interaction", "interacting")) {
            Node node = overrides.find(key).orElse(null);
            if (node != null
                    && (key.equals("interacting")
                            ? !attachments.operator(node).terms().isEmpty()
                            : !Strengths.isZero(node)))
                throw node.fault(
                        "the state cannot be interacting: it is the ground or thermal state of the one-body terms; leave this key out");
        }
        for (LatticeModel.Parameter parameter : LatticeModel.Parameter.values()) {
            overrides
                    .find(Node.normalised(parameter.name()))
                    .filter(node -> Strengths.read(node).expression().dependsOnTime())
                    .ifPresent(node ->
                            attachments.remarks().warn(node, "counts only at t = 0, where the state is prepared"));
        }
        try {
            return ModelReader.read(modelTable.overriddenBy(overrides), attachments);
        } catch (ProblemException e) {
            throw new ProblemException("state." + e.place(), e.reason());
        }
    }

    public static State covariance(Node name, int modes, Attachments attachments) {
        Matrix matrix = attachments.matrix(name);
        if (matrix.size != 2L * modes) {
            throw name.fault("the covariance of " + modes + " modes has " + 2L * modes
                    + " rows, not " + matrix.size
                    + (matrix.size == modes ? "; for <c+ c> use kind = \"correlation\"" : ""));
        }
        return State.Gaussian.ofCovariance(modes, (a, b) -> {
            if (Math.abs(matrix.imaginary.at(a, b)) > 1e-6)
                throw name.fault("a covariance is real, but row " + a + ", column " + b + " is not");
            return matrix.real.at(a, b);
        });
    }

    public static State correlation(Node name, Attachments attachments) {
        Matrix matrix = Hermiticity.ofCorrelations(attachments.matrix(name), attachments.file(name));
        return State.Gaussian.ofCorrelation(matrix.size, matrix.real, matrix.imaginary);
    }

    /** Singlets {@code c†_i↑ c†_j↓ − c†_i↓ c†_j↑}, by default on sites (0, 1), (2, 3), …. */
    private State dimers(Node table) {
        if (!(model() instanceof LatticeModel lattice) || lattice.modesPerSite() != 2)
            throw table.get("kind").fault("dimers need a lattice model with spin; use kind = \"clusters\"");
        int sites = lattice.lattice().sites();
        if (!table.has("pairs") && (sites % 2 == 1 || sites > 2 * MAX_DIMERS)) {
            throw table.get("kind")
                    .fault("list the pairs: they are implied only for an even number of sites, up to "
                            + 2 * MAX_DIMERS);
        }
        List<List<Integer>> pairs = table.find("pairs")
                .map(node -> node.items().stream().map(Node::integers).toList())
                .orElseGet(() -> IntStream.range(0, sites / 2)
                        .mapToObj(n -> List.of(2 * n, 2 * n + 1))
                        .toList());
        Set<Integer> used = new HashSet<>();
        List<Operator> singlets = new ArrayList<>();
        for (List<Integer> pair : pairs) {
            if (pair.size() != 2 || pair.stream().anyMatch(site -> site < 0 || site >= sites || !used.add(site)))
                throw table.get("pairs")
                        .fault(pair + " must be two sites from 0 to " + (sites - 1) + " that are in no other pair");
            int i = 2 * pair.get(0);
            int j = 2 * pair.get(1);
            singlets.add(Operator.parse("[" + i + "^ " + (j + 1) + "^] - [" + (i + 1) + "^ " + j + "^]"));
        }
        return new State.Clusters(singlets);
    }
}
