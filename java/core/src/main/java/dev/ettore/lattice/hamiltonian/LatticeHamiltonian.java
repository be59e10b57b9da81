package dev.ettore.lattice.hamiltonian;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.formula.Expression;
import dev.ettore.problem.formula.Operation;
import dev.ettore.problem.keys.Keys;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The terms of a {@link LatticeModel}, made when asked for. */
public final class LatticeHamiltonian implements Hamiltonian {
    private final LatticeModel model;
    private final Lattice lattice;
    private final int realization;
    private final Expression potential;
    private final Expression field;
    private final Expression pairing;
    private final Expression onSite;
    private final Expression onBond;
    private final Hamiltonian drives;
    private final Map<Integer, Terms> made = new ConcurrentHashMap<>();

    /** The same model on its lattice closed in every direction. */
    public static Hamiltonian periodic(LatticeModel model, double coupling) {
        return new LatticeHamiltonian(model, closed(model.lattice()), 0, coupling);
    }

    /** The sites of the first so many cells in each direction. */
    public static int[] firstSites(Lattice lattice, int[] cells) {
        IntStream sites = IntStream.range(0, lattice.sitesPerCell());
        for (int d = 0, stride = lattice.sitesPerCell();
                d < cells.length;
                stride *= lattice.size().get(d++)) {
            int count = cells[d];
            int unit = stride;
            sites = sites.flatMap(site -> IntStream.range(0, count).map(i -> site + i * unit));
        }
        return sites.sorted().toArray();
    }

    public static Lattice closed(Lattice lattice) {
        return lattice.withPeriodic(Collections.nCopies(lattice.size().size(), true));
    }

    LatticeHamiltonian(LatticeModel model, Lattice lattice, int realization, double coupling) {
        this.lattice = lattice;
        this.model = model;
        this.realization = realization;
        potential = strength(LatticeModel.Parameter.POTENTIAL);
        field = strength(LatticeModel.Parameter.FIELD);
        pairing = strength(LatticeModel.Parameter.PAIRING);
        drives = OperatorHamiltonian.drivesOf(model, coupling);
        Expression own = strength(LatticeModel.Parameter.INTERACTION);
        Expression swept =
                own instanceof Expression.Constant ? new Expression.Constant(coupling) : times(coupling, own);
        Expression neighbours = strength(LatticeModel.Parameter.NEIGHBOUR_INTERACTION);
        onSite = model.modesPerSite() == 2 ? swept : Expression.Constant.ZERO;
        if (model.modesPerSite() == 1) {
            onBond = swept;
        } else if (coupling == model.interaction() || neighbours.equals(Expression.Constant.ZERO)) {
            onBond = neighbours;
        } else if (model.interaction() != 0) {
            onBond = Operation.DIVIDE.of(times(coupling, neighbours), new Expression.Constant(model.interaction()));
        } else {
            throw new ProblemException(
                    Keys.COUPLINGS,
                    "a sweep keeps neighbour_interaction / interaction fixed, so interaction cannot be 0");
        }
    }

    private Expression strength(LatticeModel.Parameter parameter) {
        return model.formula(parameter).expression();
    }

    private static Expression times(double factor, Expression expression) {
        return Operation.TIMES.of(new Expression.Constant(factor), expression);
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
            Terms own = terms(site, lattice.links(site)).map(terms -> touching(site, terms));
            return model.drives().isEmpty() ? own : merged(List.of(own, drives.around(site)));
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
        return merged(List.of(from(IntStream.range(0, sites())), drives.whole()));
    }

    /** The terms of a model's lattice that start on these sites, with their constant. */
    public static Terms startingOn(LatticeModel model, IntStream sites) {
        return new LatticeHamiltonian(model, model.lattice(), 0, model.interaction()).from(sites);
    }

    private Terms from(IntStream sites) {
        return merged(sites.mapToObj(site -> terms(
                        site,
                        lattice.links(site).stream()
                                .filter(link -> link.from() == site)
                                .toList()))
                .toList());
    }

    /** Only the real part is kept, so twice a term stands for the term and its conjugate. */
    private Terms terms(int site, List<Lattice.Link> links) {
        TermSum sum = new TermSum(() -> " at the site "
                + IntStream.range(0, lattice.size().size())
                        .mapToObj(d -> lattice.coordinate(site, d))
                        .toList() + (lattice.sitesPerCell() > 1 ? ", b = " + site % lattice.sitesPerCell() : ""));
        int spins = modesPerSite();
        Expression level = Operation.PLUS.of(
                model.onSite(potential, site), new Expression.Constant(model.disorder(site, realization)));
        for (int spin = 0; spin < spins; spin++) {
            int mode = spins * site + spin;
            sum.addFree(Keys.POTENTIAL, level, ladder(1, 0, 2 * mode + 1, 2 * mode));
            sum.addFree(Keys.FIELD, model.onSite(field, site), ladder(1 - 2 * spin, 0, 2 * mode + 1, 2 * mode));
        }
        sum.addInteraction(Keys.INTERACTION, model.onSite(onSite, site), densities(2 * site, 2 * site + 1));
        for (Lattice.Link link : links) addLink(link, sum);
        return sum.terms();
    }

    private void addLink(Lattice.Link link, TermSum sum) {
        int spins = modesPerSite();
        List<Expression> amplitude = model.amplitude(link);
        String key = strength(LatticeModel.Parameter.PHASE).dependsOnTime()
                ? Keys.PHASE
                : link.bond().role() == Lattice.Role.NEXT ? Keys.NEXT_HOPPING : Keys.HOPPING;
        for (int spin = 0; spin < spins; spin++) {
            int[] hop = {2 * (spins * link.to() + spin) + 1, 2 * (spins * link.from() + spin)};
            sum.addFree(key, amplitude.getFirst(), ladder(2, 0, hop));
            sum.addFree(key, amplitude.getLast(), ladder(0, 2, hop));
        }
        if (link.bond().role() != Lattice.Role.NEAREST) return;
        sum.addFree(Keys.PAIRING, pairing, ladder(2, 0, 2 * link.from(), 2 * link.to()));
        for (int pair = 0; pair < spins * spins; pair++) {
            sum.addInteraction(
                    spins == 1 ? Keys.INTERACTION : Keys.NEIGHBOUR_INTERACTION,
                    onBond,
                    densities(spins * link.from() + pair / spins, spins * link.to() + pair % spins));
        }
    }

    private static TermSum.Term ladder(double re, double im, int... factors) {
        return (sum, coefficient) -> sum.addLadder(coefficient * re, coefficient * im, factors);
    }

    private static TermSum.Term densities(int a, int b) {
        return ladder(1, 0, 2 * a + 1, 2 * a, 2 * b + 1, 2 * b);
    }
}
