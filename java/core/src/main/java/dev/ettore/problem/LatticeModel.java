package dev.ettore.problem;

import dev.ettore.keys.Keys;
import dev.ettore.numeric.random.RandomStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A tight-binding model with density interactions. Each {@code with} method returns a changed copy.
 *
 * <pre>
 * H₀ = Σ_bonds (−J e^{iφ Δx} c†_j c_i + Δ c_i c_j + h.c.) + Σ_i ε_i n_i      (bonds run from i to j)
 * λV = U Σ_i n_i↑ n_i↓ + V' Σ_bonds n_i n_j   with spin,      λ Σ_bonds n_i n_j   without
 * </pre>
 */
public final class LatticeModel implements Model {
    private final Lattice lattice;
    private final int modesPerSite;
    private final Values values;

    /** Changed only before the copy that holds it is built. */
    private static final class Values {
        double hopping = 1;
        double nextHopping;
        double phase;
        double pairing;
        double interaction;
        double neighbourInteraction;
        double disorder;
        long disorderSeed;
        List<Double> potential = List.of(0.0);
    }

    LatticeModel(Lattice lattice, int modesPerSite) {
        this(lattice, modesPerSite, new Values());
    }

    private LatticeModel(Lattice lattice, int modesPerSite, Values values) {
        this.lattice = lattice;
        this.modesPerSite = modesPerSite;
        this.values = values;
    }

    private LatticeModel with(Consumer<Values> change) {
        Values copy = new Values();
        copy.hopping = values.hopping;
        copy.nextHopping = values.nextHopping;
        copy.phase = values.phase;
        copy.pairing = values.pairing;
        copy.interaction = values.interaction;
        copy.neighbourInteraction = values.neighbourInteraction;
        copy.disorder = values.disorder;
        copy.disorderSeed = values.disorderSeed;
        copy.potential = values.potential;
        change.accept(copy);
        return new LatticeModel(lattice, modesPerSite, copy);
    }

    /** Sets J. */
    public LatticeModel withHopping(double hopping) {
        return with(v -> v.hopping = Require.finite(Keys.HOPPING, hopping));
    }

    /** Sets the J of next neighbours, by default 0. */
    public LatticeModel withNextHopping(double hopping) {
        return with(v -> v.nextHopping = Require.finite(Keys.NEXT_HOPPING, hopping));
    }

    /** Sets φ, the phase that a hop gains for each cell that it moves along x. */
    public LatticeModel withPhase(double phase) {
        return with(v -> v.phase = Require.finite(Keys.PHASE, phase));
    }

    LatticeModel withPairing(double pairing) {
        return with(v -> v.pairing = Require.finite(Keys.PAIRING, pairing));
    }

    /** Sets λ: U with spin, and V without. */
    public LatticeModel withInteraction(double interaction) {
        return with(v -> v.interaction = Require.finite(Keys.INTERACTION, interaction));
    }

    /** Sets V' of a model with spin, where n counts both spins. A coupling sweep keeps V'/U fixed. */
    public LatticeModel withNeighbourInteraction(double interaction) {
        if (modesPerSite == 1)
            throw new ProblemException(Keys.NEIGHBOUR_INTERACTION, "needs a model with spin; use interaction");
        return with(v -> v.neighbourInteraction = Require.finite(Keys.NEIGHBOUR_INTERACTION, interaction));
    }

    /** Sets ε: one number for all sites, or one for each. */
    public LatticeModel withPotential(List<Double> potential) {
        if (potential.size() != 1 && potential.size() != lattice.sites()) {
            throw new ProblemException(
                    Keys.POTENTIAL,
                    "needs one number, or one for each of the " + lattice.sites() + " sites, not " + potential.size());
        }
        return with(v -> v.potential = Require.allFinite(Keys.POTENTIAL, potential));
    }

    /** Adds to ε a number uniform in {@code [−strength, strength]}, fixed by the seed, the realization and the site. */
    public LatticeModel withDisorder(double strength, long seed) {
        if (strength < 0) throw new ProblemException(Keys.DISORDER, "cannot be negative");
        return with(v -> {
            v.disorder = Require.finite(Keys.DISORDER, strength);
            v.disorderSeed = seed;
        });
    }

    /** The sites and bonds. */
    public Lattice lattice() {
        return lattice;
    }

    /** Densities, currents and the other usual observables of this model. */
    public Observables observables() {
        return new Observables(this);
    }

    /** 2 with spin, and 1 without. */
    public int modesPerSite() {
        return modesPerSite;
    }

    @Override
    public int modes() {
        return modesPerSite * lattice.sites();
    }

    @Override
    public double interaction() {
        return values.interaction;
    }

    /** The coefficient of {@code n_i n_j} on each nearest bond. */
    public double bondInteraction() {
        return modesPerSite == 1 ? values.interaction : values.neighbourInteraction;
    }

    /** Δ. */
    public double pairing() {
        return values.pairing;
    }

    /** The strength of the disorder. */
    public double disorder() {
        return values.disorder;
    }

    /** ε on one site, with the disorder of one realization, counted from 0. */
    public double potential(int site, int realization) {
        long bits = RandomStream.derive(RandomStream.derive(values.disorderSeed, realization), site);
        return values.potential.get(values.potential.size() == 1 ? 0 : site)
                + values.disorder * (2 * RandomStream.unit(bits) - 1);
    }

    /** The term {@code t c†_to c_from} of one link and spin. H holds it and its conjugate. */
    public Operator.Term hopping(Lattice.Link link, int spin) {
        Lattice.Bond bond = link.bond();
        double scale =
                switch (bond.role()) {
                    case NEAREST -> -values.hopping;
                    case NEXT -> -values.nextHopping;
                    case FIXED -> values.hopping;
                };
        double cos = scale * StrictMath.cos(values.phase * bond.x());
        double sin = scale * StrictMath.sin(values.phase * bond.x());
        return Operator.Term.pairs(
                bond.real() * cos - bond.imaginary() * sin,
                bond.real() * sin + bond.imaginary() * cos,
                modesPerSite * link.to() + spin,
                modesPerSite * link.from() + spin);
    }

    private Map<String, Object> contents() {
        Map<String, Object> contents = new LinkedHashMap<>();
        contents.put("lattice", lattice);
        contents.put("modesPerSite", modesPerSite);
        contents.put("hopping", values.hopping);
        contents.put("nextHopping", values.nextHopping);
        contents.put("phase", values.phase);
        contents.put("pairing", values.pairing);
        contents.put("interaction", values.interaction);
        contents.put("neighbourInteraction", values.neighbourInteraction);
        contents.put("disorder", values.disorder);
        contents.put("disorderSeed", values.disorderSeed);
        contents.put("potential", values.potential);
        return contents;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LatticeModel that && contents().equals(that.contents());
    }

    @Override
    public int hashCode() {
        return contents().hashCode();
    }

    @Override
    public String toString() {
        return "LatticeModel" + contents();
    }
}
