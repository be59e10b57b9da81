package dev.ettore.hamiltonian;

import dev.ettore.keys.Keys;
import dev.ettore.majorana.Polynomial;
import dev.ettore.majorana.Summand;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The terms of a {@link LatticeModel}, made when asked for. */
public final class LatticeHamiltonian implements Hamiltonian {
    private final LatticeModel model;
    private final Lattice lattice;
    private final int realization;
    private final double onSite;
    private final double onBond;
    private final Map<Integer, Terms> made = new ConcurrentHashMap<>();

    /** The same model on its lattice closed in every direction. */
    public static Hamiltonian periodic(LatticeModel model, double coupling) {
        return new LatticeHamiltonian(model, closed(model.lattice()), 0, coupling);
    }

    public static Lattice closed(Lattice lattice) {
        return lattice.withPeriodic(Collections.nCopies(lattice.size().size(), true));
    }

    LatticeHamiltonian(LatticeModel model, Lattice lattice, int realization, double coupling) {
        this.lattice = lattice;
        this.model = model;
        this.realization = realization;
        onSite = model.modesPerSite() == 2 ? coupling : 0;
        if (model.modesPerSite() == 1) {
            onBond = coupling;
        } else if (coupling == model.interaction() || model.bondInteraction() == 0) {
            onBond = model.bondInteraction();
        } else if (model.interaction() != 0) {
            onBond = model.bondInteraction() * coupling / model.interaction();
        } else {
            throw new ProblemException(
                    Keys.COUPLINGS,
                    "a sweep keeps neighbour_interaction / interaction fixed, so interaction cannot be 0");
        }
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
            Polynomial free = new Polynomial();
            Polynomial interaction = new Polynomial();
            add(site, lattice.links(site), free, interaction);
            return new Terms(touching(site, free), touching(site, interaction));
        });
    }

    private List<Summand> touching(int site, Polynomial polynomial) {
        int first = site * modesPerSite();
        List<Summand> terms = polynomial.realPart();
        terms.removeIf(
                term -> !term.monomial().touches(first) && !term.monomial().touches(first + modesPerSite() - 1));
        return terms;
    }

    @Override
    public List<Summand> whole() {
        Region.requireWithinLimit(modes(), Keys.OBSERVABLES);
        Polynomial sum = new Polynomial();
        for (int site = 0; site < sites(); site++) {
            int from = site;
            add(
                    site,
                    lattice.links(site).stream()
                            .filter(link -> link.from() == from)
                            .toList(),
                    sum,
                    sum);
        }
        return sum.realPart();
    }

    /** Only the real part is read afterwards, so twice a term stands for the term and its conjugate. */
    private void add(int site, List<Lattice.Link> links, Polynomial free, Polynomial interaction) {
        int spins = modesPerSite();
        for (int spin = 0; spin < spins; spin++) {
            int mode = spins * site + spin;
            free.addLadder(model.potential(site, realization), 0, new int[] {2 * mode + 1, 2 * mode});
        }
        addDensities(onSite, 2 * site, 2 * site + 1, interaction);
        for (Lattice.Link link : links) {
            for (int spin = 0; spin < spins; spin++) {
                Operator.Term hop = model.hopping(link, spin);
                if (hop.real() != 0 || hop.imaginary() != 0)
                    Majoranas.add(new Operator.Term(2 * hop.real(), 2 * hop.imaginary(), hop.factors()), free);
            }
            if (link.bond().role() != Lattice.Role.NEAREST) continue;
            if (model.pairing() != 0)
                free.addLadder(2 * model.pairing(), 0, new int[] {2 * link.from(), 2 * link.to()});
            for (int pair = 0; pair < spins * spins; pair++) {
                addDensities(onBond, spins * link.from() + pair / spins, spins * link.to() + pair % spins, interaction);
            }
        }
    }

    private static void addDensities(double coefficient, int a, int b, Polynomial sum) {
        if (coefficient != 0) sum.addLadder(coefficient, 0, new int[] {2 * a + 1, 2 * a, 2 * b + 1, 2 * b});
    }
}
