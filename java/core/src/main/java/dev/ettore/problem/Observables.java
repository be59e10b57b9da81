package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.BondCurrent;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The usual observables of a lattice model, by site. */
public final class Observables {
    /** The most terms of one observable. */
    private static final int MAX_TERMS = 300_000;

    /** Which spins to sum over. A model without spin takes {@link #BOTH}. */
    public enum Spin {
        UP,
        DOWN,
        BOTH
    }

    private final LatticeModel model;

    /** The observables of this model. */
    public Observables(LatticeModel model) {
        this.model = model;
    }

    /** The modes of one site. */
    public List<Integer> modes(int site, Spin spin) {
        return Arrays.stream(spins(spin)).mapToObj(s -> mode(site, s)).toList();
    }

    private int[] spins(Spin spin) {
        if (model.modesPerSite() == 1 && spin != Spin.BOTH)
            throw new ProblemException(Keys.OBSERVABLES, "this model has no spin");
        return spin == Spin.BOTH
                ? IntStream.range(0, model.modesPerSite()).toArray()
                : new int[] {spin == Spin.UP ? 0 : 1};
    }

    private int mode(int site, int spin) {
        Require.within(Keys.OBSERVABLES, site, 0, model.lattice().sites() - 1);
        return model.modesPerSite() * site + spin;
    }

    /** {@code n_i}. */
    public Operator density(int site, Spin spin) {
        return correlation(site, site, spin);
    }

    /** {@code n_i↑ n_i↓}. */
    public Operator doubleOccupancy(int site) {
        return density(site, Spin.UP).times(density(site, Spin.DOWN));
    }

    /** {@code n_i↑ − n_i↓}. */
    public Operator magnetisation(int site) {
        return density(site, Spin.UP).plus(density(site, Spin.DOWN).times(-1));
    }

    /** {@code c†_i c_j}, which is not Hermitian for two different sites. */
    public Operator correlation(int i, int j, Spin spin) {
        return new Operator(Arrays.stream(spins(spin))
                .mapToObj(s -> Operator.Term.pairs(1, 0, mode(i, s), mode(j, s)))
                .toList());
    }

    /**
     * The particles that hop from one site to another in unit time: {@code −i t c†_to c_from + h.c.}, and what the model's drives carry.
     * Where those or the hopping change in time, use {@link Observable.Current}.
     */
    public Operator current(int from, int to, Spin spin) {
        List<Operator.Term> terms = new ArrayList<>();
        for (BondCurrent.Share share : new BondCurrent(Description.of(model), from, to, spin).shares()) {
            if (share.strength().dependsOnTime())
                throw new ProblemException(
                        Keys.OBSERVABLES,
                        "this hopping changes in time, so its current is no fixed operator; use Observable.Current");
            double strength = share.strength().at(0);
            if (strength != 0) terms.addAll(share.operator().times(strength).terms());
        }
        if (terms.isEmpty())
            throw new ProblemException(Keys.OBSERVABLES, "no hopping joins sites " + from + " and " + to);
        return new Operator(terms);
    }

    /** The particle number. */
    public Operator number(Spin spin) {
        return weighted(spin, _ -> 1);
    }

    /** {@code (N_even − N_odd) / N_even sites}, which is 1 for each spin counted when just the even sites are filled. */
    public Operator imbalance(Spin spin) {
        Lattice lattice = model.lattice();
        requireAtMost(lattice.sites());
        double even = (double)
                IntStream.range(0, lattice.sites()).filter(lattice::isEven).count();
        return weighted(spin, site -> (lattice.isEven(site) ? 1 : -1) / even);
    }

    private Operator weighted(Spin spin, IntToDoubleFunction weight) {
        requireAtMost(model.modes());
        return new Operator(IntStream.range(0, model.lattice().sites())
                .boxed()
                .flatMap(site -> density(site, spin).times(weight.applyAsDouble(site)).terms().stream())
                .toList());
    }

    /**
     * {@code n_k = Σ e^{ik·(r − r')} c†_r c_r' / cells}, summed over the sites of a cell. To measure it, {@link Observable.Momentum} is faster. *
     * @param k in radians for each cell, so the zone's edge is {@code Math.PI}. A problem file gives k in units of π instead
     */
    public Operator momentum(List<Double> k, Spin spin) {
        Lattice lattice = model.lattice();
        if (k.size() != lattice.size().size())
            throw new ProblemException(
                    Keys.OBSERVABLES, "k needs " + lattice.size().size() + " components");
        int cells = lattice.sites() / lattice.sitesPerCell();
        requireAtMost((long) model.modes() * cells);
        List<Operator.Term> terms = new ArrayList<>();
        for (int i = 0; i < lattice.sites(); i++) {
            for (int j = i % lattice.sitesPerCell(); j < lattice.sites(); j += lattice.sitesPerCell()) {
                double angle = 0;
                for (int d = 0; d < k.size(); d++)
                    angle += k.get(d) * (lattice.coordinate(i, d) - lattice.coordinate(j, d));
                for (int s : spins(spin)) {
                    terms.add(Operator.Term.pairs(
                            StrictMath.cos(angle) / cells, StrictMath.sin(angle) / cells, mode(i, s), mode(j, s)));
                }
            }
        }
        return new Operator(terms);
    }

    private void requireAtMost(long terms) {
        if (model.lattice().infinite().contains(true))
            throw new ProblemException(
                    Keys.OBSERVABLES,
                    "a sum over an infinite lattice is no operator; use Observable.MeanDensity, Imbalance or Momentum");
        if (terms > MAX_TERMS)
            throw new ProblemException(
                    Keys.OBSERVABLES, "this observable has " + terms + " terms, past the limit of " + MAX_TERMS);
    }
}
