package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.Grid;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The terms that a lattice repeats, made when asked for, beside those that are written out. */
public final class LatticeHamiltonian implements Hamiltonian {
    private final Description model;
    private final Lattice lattice;
    private final int realization;
    private final double coupling;
    private final Hamiltonian written;
    private final Map<Integer, Terms> made = new ConcurrentHashMap<>();

    /** The same model on its lattice closed in every direction. */
    public static Hamiltonian periodic(Description model, double coupling) {
        return new LatticeHamiltonian(model, closed(model.lattice()), 0, coupling);
    }

    /** The sites of the first so many cells in each direction. */
    public static int[] firstSites(Lattice lattice, int[] cells) {
        return sitesFrom(new int[cells.length], lattice, new Grid(cells));
    }

    /** The sites, in rising order, of a box of cells that starts at this one and may pass the end of a ring. */
    public static int[] sitesFrom(int[] start, Lattice lattice, Grid box) {
        Grid whole = Grid.of(lattice.size());
        int perCell = lattice.sitesPerCell();
        return IntStream.range(0, box.size * perCell)
                .map(site -> whole.index(d -> start[d] + box.coordinate(site / perCell, d)) * perCell + site % perCell)
                .sorted()
                .toArray();
    }

    public static Lattice closed(Lattice lattice) {
        return lattice.withPeriodic(Collections.nCopies(lattice.size().size(), true));
    }

    LatticeHamiltonian(Description model, Lattice lattice, int realization, double coupling) {
        this.lattice = lattice;
        this.model = model;
        this.realization = realization;
        this.coupling = coupling;
        written = OperatorHamiltonian.of(model, coupling, Deadline.none());
    }

    @Override
    public int sites() {
        return lattice.sites();
    }

    @Override
    public int modesPerSite() {
        return model.modesPerSite();
    }

    @Override
    public Terms around(int site) {
        return made.computeIfAbsent(site, _ -> {
            Terms own = terms(site, _ -> true).map(terms -> touching(site, terms));
            return model.written().drives().isEmpty() ? own : merged(List.of(own, written.around(site)));
        });
    }

    private static Terms merged(List<Terms> parts) {
        return Terms.joined(parts).map(terms -> Summand.merged(terms.stream()));
    }

    private List<Summand> touching(int site, List<Summand> terms) {
        int first = site * modesPerSite();
        return terms.stream()
                .filter(term ->
                        term.monomial().touches(first) || term.monomial().touches(first + modesPerSite() - 1))
                .toList();
    }

    @Override
    public Terms whole() {
        Region.requireWithinLimit(modes(), Keys.OBSERVABLES);
        return merged(List.of(from(IntStream.range(0, sites())), written.whole()));
    }

    /** The terms of a model's lattice that start on these sites, with their constant. */
    public static Terms startingOn(Description model, IntStream sites) {
        return new LatticeHamiltonian(model, model.lattice(), 0, model.interaction()).from(sites);
    }

    private Terms from(IntStream sites) {
        return merged(sites.mapToObj(site -> terms(site, link -> link.from() == site))
                .toList());
    }

    private Terms terms(int site, Predicate<Lattice.Link> counts) {
        TermSum sum = new TermSum(() -> " at the site "
                + IntStream.range(0, lattice.size().size())
                        .mapToObj(d -> lattice.coordinate(site, d))
                        .toList() + (lattice.sitesPerCell() > 1 ? ", b = " + site % lattice.sitesPerCell() : ""));
        model.termsOn(site, realization, coupling).forEach(sum::add);
        for (Lattice.Link link : lattice.links(site))
            if (counts.test(link)) model.termsOn(link, coupling).forEach(sum::add);
        return sum.terms();
    }
}
