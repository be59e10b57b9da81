package dev.ettore.files.tables;

import dev.ettore.files.text.Node;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Text;
import dev.ettore.lattice.bloch.BlochState;
import dev.ettore.problem.Label;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.model.BondCurrent;
import dev.ettore.problem.model.Description;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code [observables]}: operator text, or a kind and the places that it is measured at. */
public final class ObservableReader {
    /** Chosen, and part of what a problem file means. */
    private static final double DEFAULT_WINDOW = 4;

    public static final Map<String, List<String>> KEYS = new TreeMap<>(Map.ofEntries(
            Map.entry("density", List.of("kind", "site", "within", "spin")),
            Map.entry("double_occupancy", List.of("kind", "site", "within")),
            Map.entry("magnetisation", List.of("kind", "site", "within")),
            Map.entry("current", List.of("kind", "from", "to", "spin")),
            Map.entry("correlation", List.of("kind", "from", "to", "within", "of", "spin", "connected")),
            Map.entry("momentum", List.of("kind", "k", "points", "spin")),
            Map.entry("structure_factor", List.of("kind", "k", "points", "of", "connected")),
            Map.entry("imbalance", List.of("kind", "spin")),
            Map.entry("number", List.of("kind", "spin")),
            Map.entry("energy", List.of("kind", "per_site")),
            Map.entry("two_time", List.of("kind", "left", "right", "right_time")),
            Map.entry(
                    "green",
                    List.of("kind", "function", "site", "from", "to", "within", "k", "points", "spin", "right_time")),
            Map.entry(
                    "spectrum",
                    List.of(
                            "kind",
                            "function",
                            "site",
                            "within",
                            "k",
                            "points",
                            "spin",
                            "frequencies",
                            "window",
                            "resolution"))));

    public final Map<String, Observable> observables = new LinkedHashMap<>();

    /** By the name of a result, or of the observable whose two parts share it. */
    public final Map<String, Label> labels = new HashMap<>();

    private final Description model;
    private final LatticeModel sites;
    private final Observables named;
    private final PlaceReader places;
    private final Attachments attachments;
    private final Remarks remarks;

    public ObservableReader(Node table, ModelReader.Loaded loaded, Attachments attachments) {
        model = Description.of(loaded.model());
        sites = loaded.sites();
        named = sites.observables();
        places = new PlaceReader(sites.lattice());
        this.attachments = attachments;
        remarks = attachments.remarks();
        table.entries().forEach((name, node) -> {
            try {
                add(name, node);
            } catch (ProblemException e) {
                boolean lacksSpin = !model.hasLattice() && e.reason().contains("no spin");
                throw node.fault(
                        e.reason() + (lacksSpin ? "; if its modes alternate in spin, set spinful = true" : ""));
            }
        });
    }

    private void put(String name, Node node, Observable observable) {
        if (observables.put(name, observable) != null) throw node.fault("the name " + Text.quote(name) + " is taken");
    }

    private void put(List<PlaceReader.Place> family, Node node, Function<PlaceReader.Place, Observable> observable) {
        for (PlaceReader.Place place : family) {
            put(place.label().name(), node, observable.apply(place));
            labels.put(place.label().name(), place.label());
        }
    }

    private void add(String name, Node node) {
        boolean word = node.isText() && node.text().matches("[A-Za-z_ -]{4,40}");
        if (!word && (!node.isTable() || node.has("file"))) {
            put(name, node, attachments.operator(node));
            return;
        }
        Node table = word ? new Node(Map.of("kind", node), node.file(), node.line(), node.path()) : node;
        String kind = table.get("kind").choice(KEYS.keySet());
        table.only(Objects.requireNonNull(KEYS.get(kind)));
        if (!model.hasLattice() && (kind.equals("current") || table.has("k")))
            throw node.fault("this observable needs a lattice model; write it as operator text");
        Observables.Spin spin = table.find("spin")
                .map(given -> given.choice(Observables.Spin.class))
                .orElse(Observables.Spin.BOTH);

        switch (kind) {
            case "density" -> put(places.sites(name, table, "site"), table, place -> named.density(place.site(), spin));
            case "double_occupancy" ->
                put(places.sites(name, table, "site"), table, place -> named.doubleOccupancy(place.site()));
            case "magnetisation" ->
                put(places.sites(name, table, "site"), table, place -> named.magnetisation(place.site()));
            case "current" ->
                put(name, table, current(places.site(table.get("from")), places.site(table.get("to")), spin));
            case "momentum" -> put(places.momenta(name, table), table, place -> momentum(place, spin));
            case "structure_factor" -> structureFactor(name, table);
            case "imbalance" -> put(name, table, isLarge() ? new Observable.Imbalance(spin) : named.imbalance(spin));
            case "number" -> put(name, table, number(spin));
            case "energy" -> put(name, table, energy(table));
            case "two_time" -> put(name, table, twoTime(table));
            case "green" -> greens(name, table, spin);
            case "spectrum" -> spectra(name, table, spin);
            default -> correlation(name, table, spin);
        }
    }

    /** Such a lattice is never written out, so a sum over it is no operator. */
    private boolean isLarge() {
        return BlochState.isNeededFor(model);
    }

    private static Observable.Momentum momentum(PlaceReader.Place place, Observables.Spin spin) {
        return new Observable.Momentum(place.label().radians(), spin);
    }

    private Observable twoTime(Node table) {
        Operator left = attachments.operator(table.get("left"));
        return new Observable.TwoTime(left, attachments.operator(table.get("right")), rightTime(table));
    }

    private void greens(String name, Node table, Observables.Spin spin) {
        ends(name, table, spin, (place, ends) -> {
            put(place.label().name(), table, new Observable.Green(function(table), ends, rightTime(table)));
            labels.put(place.label().name(), place.label());
        });
    }

    private Observable number(Observables.Spin spin) {
        if (isLarge())
            return new Observable.MeanDensity(
                    spin, model.isInfinite() ? 1 : sites.lattice().sites());
        if (model.hasLattice() || spin != Observables.Spin.BOTH) return named.number(spin);
        return new Operator(IntStream.range(0, model.modes())
                .mapToObj(j -> Operator.Term.pairs(1, 0, j, j))
                .toList());
    }

    private Observable current(int from, int to, Observables.Spin spin) {
        BondCurrent bond = new BondCurrent(model, from, to, spin);
        if (model.written().drives().stream()
                .anyMatch(drive -> !bond.carriedBy(drive.operator()).terms().isEmpty()))
            remarks.corrected("current of a drive");
        return model.isDriven() ? new Observable.Current(from, to, spin) : named.current(from, to, spin);
    }

    private Observable energy(Node table) {
        boolean perSite = table.flag("per_site", model.isInfinite());
        if (model.isInfinite() && !perSite)
            throw table.get("per_site").fault("the energy of an infinite lattice is finite only for each site");
        int count = model.lattice().sites();
        return new Observable.Energy(perSite && !model.isInfinite() ? 1.0 / count : 1);
    }

    private void correlation(String name, Node table, Observables.Spin spin) {
        int from = places.site(table.get("from"));
        String of = table.find("of")
                .map(node -> node.choice(List.of("particle", "density", "magnetisation")))
                .orElse("particle");
        boolean connected = table.flag("connected", false);
        if (of.equals("magnetisation") && spin != Observables.Spin.BOTH)
            remarks.warn(table.get("spin"), "has no effect on a correlation of magnetisations");
        if (of.equals("particle") && connected)
            remarks.warn(
                    table.get("connected"), "has no effect on a correlation of particles, whose factors have no mean");
        IntFunction<Operator> factor =
                site -> of.equals("density") ? named.density(site, spin) : named.magnetisation(site);
        put(places.sites(name, table, "to"), table, to -> {
            if (of.equals("particle")) return named.correlation(from, to.site(), spin);
            return connected
                    ? new Observable.Connected(factor.apply(from), factor.apply(to.site()))
                    : factor.apply(from).times(factor.apply(to.site()));
        });
    }

    private void structureFactor(String name, Node table) {
        boolean magnetic = table.find("of")
                .map(node -> node.choice(List.of("density", "magnetisation")))
                .orElse("density")
                .equals("magnetisation");
        boolean connected = table.flag("connected", model.isInfinite());
        if (model.isInfinite() && !table.has("connected"))
            remarks.note("on an infinite lattice the structure factor is the connected one, without Bragg peaks");
        put(
                places.momenta(name, table),
                table,
                place -> new Observable.StructureFactor(place.label().radians(), magnetic, connected));
    }

    private static double rightTime(Node table) {
        return table.find("right_time").map(Node::number).orElse(0.0);
    }

    private static Observable.Green.Kind function(Node table) {
        return table.find("function")
                .map(node -> node.choice(Observable.Green.Kind.class))
                .orElse(Observable.Green.Kind.RETARDED);
    }

    private void ends(
            String name, Node table, Observables.Spin spin, BiConsumer<PlaceReader.Place, Observable.Green.Ends> sink) {
        List<String> given = Stream.of("k", "site", "from", "to")
                .filter(key -> table.has(key))
                .toList();
        if (table.find(given.contains("k") ? "within" : "points").isPresent())
            throw table.fault("within goes with a map of sites, and points with k");
        if (given.equals(List.of("k"))) {
            for (PlaceReader.Place place : places.momenta(name, table)) sink.accept(place, momentum(place, spin));
        } else if (given.equals(List.of("site")) || given.equals(List.of("from", "to"))) {
            for (PlaceReader.Place to : places.sites(name, table, given.getLast())) {
                int from = given.size() == 1 ? to.site() : places.site(table.get("from"));
                sink.accept(to, new Observable.Green.Modes(named.modes(from, spin), named.modes(to.site(), spin)));
            }
        } else {
            throw table.fault("say where: give k, or site" + (table.has("frequencies") ? "" : ", or from and to"));
        }
    }

    private void spectra(String name, Node table, Observables.Spin spin) {
        if (table.has("window") && table.has("resolution"))
            throw table.get("resolution").fault("give window or resolution, not both: their product is 2 pi");
        double window = table.find("window")
                .map(Node::number)
                .or(() -> table.find("resolution").map(node -> 2 * Math.PI / node.number()))
                .orElse(DEFAULT_WINDOW);
        List<Double> frequencies = RunReader.values(table.get("frequencies"), remarks);
        ends(name, table, spin, (place, ends) -> {
            Observable.Spectrum spectrum = new Observable.Spectrum(function(table), ends, frequencies, window);
            Label whole = place.label();
            put(whole.name(), table, spectrum);
            for (double frequency : spectrum.frequencies()) {
                Label.Line line = new Label.Line(frequency, window, spectrum.resolution());
                Label label = new Label(whole.observable(), whole.cell(), whole.inCell(), whole.k(), Optional.of(line));
                labels.put(label.name(), label);
            }
        });
    }
}
