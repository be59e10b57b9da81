package dev.ettore.problem;

import dev.ettore.formula.Expression;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Coupling;
import dev.ettore.problem.model.Couplings;
import dev.ettore.problem.model.Description;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A tight-binding model with density interactions. Each {@code with} method returns a changed copy.
 *
 * <pre>
 * H₀ = Σ_bonds (−J e^{i(φ Δx + flux · x Δy)} c†_j c_i + Δ c_i c_j + h.c.) + Σ_i ε_i n_i + Σ_i h_i (n_i↑ − n_i↓)
 * λV = U Σ_i n_i↑ n_i↓ + V' Σ_bonds n_i n_j   with spin,      λ Σ_bonds n_i n_j   without
 * </pre>
 *
 * Bonds run from i to j. Next neighbours have a J of their own, and no other term.
 */
public final class LatticeModel implements Model {
    /** The strengths that a {@link Formula} can give. Those on one site may depend on it. */
    public enum Parameter {
        /** J. */
        HOPPING,
        /** The J of next neighbours. */
        NEXT_HOPPING,
        /** φ. */
        PHASE,
        /** In radians for each cell: a hop along y at x gains the phase {@code flux · x}. */
        FLUX,
        /** Δ. */
        PAIRING,
        /** ε, on one site. */
        POTENTIAL,
        /** The h of {@code h (n↑ − n↓)}, on one site. */
        FIELD,
        /** U, on one site; without spin, V. */
        INTERACTION,
        /** V' of a model with spin. */
        NEIGHBOUR_INTERACTION
    }

    private final Lattice lattice;
    private final int modesPerSite;

    /** Those that were set, to something else than 0. */
    private final Map<Parameter, Formula> strengths;

    private final double disorder;
    private final long disorderSeed;
    private final List<Drive> drives;

    LatticeModel(Lattice lattice, int modesPerSite) {
        this(lattice, modesPerSite, Map.of(Parameter.HOPPING, Formula.of(1)), 0, 0, List.of());
    }

    private LatticeModel(
            Lattice lattice,
            int modesPerSite,
            Map<Parameter, Formula> strengths,
            double disorder,
            long disorderSeed,
            List<Drive> drives) {
        this.lattice = lattice;
        this.modesPerSite = modesPerSite;
        this.strengths = strengths;
        this.disorder = disorder;
        this.disorderSeed = disorderSeed;
        this.drives = drives;
    }

    /** Sets J. */
    public LatticeModel withHopping(double hopping) {
        return with(Parameter.HOPPING, Formula.of(hopping));
    }

    /** Sets the J of next neighbours, by default 0. */
    public LatticeModel withNextHopping(double hopping) {
        return with(Parameter.NEXT_HOPPING, Formula.of(hopping));
    }

    /** Sets φ, the phase that a hop gains for each cell that it moves along x. */
    public LatticeModel withPhase(double phase) {
        return with(Parameter.PHASE, Formula.of(phase));
    }

    /** Sets λ: U with spin, and V without. */
    public LatticeModel withInteraction(double interaction) {
        return with(Parameter.INTERACTION, Formula.of(interaction));
    }

    /** Sets V' of a model with spin, where n counts both spins. A coupling sweep keeps V'/U fixed. */
    public LatticeModel withNeighbourInteraction(double interaction) {

        return with(Parameter.NEIGHBOUR_INTERACTION, Formula.of(interaction));
    }

    /** Sets ε: one number for all sites, or one for each. */
    public LatticeModel withPotential(List<Double> potential) {

        return with(Parameter.POTENTIAL, Formula.bySite(potential));
    }

    private void requireOneForEachSite(String key, List<Double> list) {
        if (list.size() != 1 && lattice.infinite().contains(true))
            throw new ProblemException(key, "a list cannot cover an infinite lattice; write a formula");
        if (list.size() != 1 && list.size() != lattice.sites())
            throw new ProblemException(
                    key, "needs one number, or one for each of the " + lattice.sites() + " sites, not " + list.size());
        Require.allFinite(key, list);
    }

    /** Sets one strength. A constant does just what the number would. */
    public LatticeModel with(Parameter parameter, Formula formula) {
        check(parameter, formula);
        Map<Parameter, Formula> changed = new EnumMap<>(Parameter.class);
        changed.putAll(strengths);
        changed.put(
                parameter,
                formula.expression() instanceof Expression.Constant constant
                        ? Formula.of(constant.value() + 0.0)
                        : formula);
        changed.remove(parameter, Formula.of(0));
        return new LatticeModel(lattice, modesPerSite, changed, disorder, disorderSeed, drives);
    }

    private void check(Parameter parameter, Formula formula) {
        String key = Couplings.key(parameter);
        Expression expression = formula.expression();
        Optional<Coupling> coupling = Couplings.find(parameter, modesPerSite);
        boolean isPeierls = parameter == Parameter.PHASE || parameter == Parameter.FLUX;
        boolean isNoField = parameter == Parameter.FIELD && expression.equals(Expression.Constant.ZERO);
        if (coupling.isEmpty() && !isPeierls && !isNoField) throw new ProblemException(key, whyLacking(parameter));
        boolean onSites = coupling.filter(found -> found.bonds().isEmpty()).isPresent();
        if (!onSites || expression instanceof Expression.Constant) Require.sameOnAllSites(key, formula);
        if (expression instanceof Expression.BySite list) requireOneForEachSite(key, list.values());
        int dimensions = lattice.size().size();
        if ((dimensions < 2 && expression.uses(Expression.Variable.Y))
                || (dimensions < 3 && expression.uses(Expression.Variable.Z)))
            throw new ProblemException(
                    key, "this lattice has only the coordinate" + (dimensions == 1 ? " x" : "s x and y"));
    }

    private String whyLacking(Parameter parameter) {
        return switch (parameter) {
            case FIELD -> "needs a model with spin; use potential";
            case NEIGHBOUR_INTERACTION -> "needs a model with spin; use interaction";
            default -> modesPerSite == 1 ? "needs a model with spin" : "needs a model without spin";
        };
    }

    /** One strength, however it was set. The potential is without its disorder. */
    public Formula formula(Parameter parameter) {
        return strengths.getOrDefault(parameter, Formula.of(0));
    }

    private double numberOr(Parameter parameter, double otherwise) {
        return formula(parameter).expression() instanceof Expression.Constant constant ? constant.value() : otherwise;
    }

    /** Adds a term. */
    public LatticeModel withDrive(Drive drive) {
        return new LatticeModel(
                lattice,
                modesPerSite,
                strengths,
                disorder,
                disorderSeed,
                Stream.concat(drives.stream(), Stream.of(drive)).toList());
    }

    @Override
    public List<Drive> drives() {
        return drives;
    }

    @Override
    public boolean isDriven() {
        return Model.super.isDriven()
                || strengths.values().stream()
                        .anyMatch(formula -> formula.expression().dependsOnTime());
    }

    /** The same strengths on a lattice of another size. */
    public LatticeModel withSize(List<Integer> lengths) {
        LatticeModel resized =
                new LatticeModel(lattice.withSize(lengths), modesPerSite, strengths, disorder, disorderSeed, drives);
        strengths.forEach(resized::check);
        return resized;
    }

    /** Adds to ε a number uniform in {@code [−strength, strength]}, fixed by the seed, the realization and the site. */
    public LatticeModel withDisorder(double strength, long seed) {
        if (strength < 0) throw new ProblemException(Keys.DISORDER, "cannot be negative");
        return new LatticeModel(
                lattice, modesPerSite, strengths, Require.finite(Keys.DISORDER, strength), seed, drives);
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
        return numberOr(Parameter.INTERACTION, 1);
    }

    /** The coefficient of {@code n_i n_j} on each nearest bond, where that is a number. */
    public double bondInteraction() {
        return modesPerSite == 1 ? interaction() : numberOr(Parameter.NEIGHBOUR_INTERACTION, 0);
    }

    /** Δ, where that is a number. */
    public double pairing() {
        return numberOr(Parameter.PAIRING, 0);
    }

    /** The strength of the disorder. */
    public double disorder() {
        return disorder;
    }

    /** ε on one site at time 0, with the disorder of one realization, counted from 0. */
    public double potential(int site, int realization) {
        return onSite(formula(Parameter.POTENTIAL).expression(), site).at(0) + disorder(site, realization);
    }

    /** What the disorder of one realization adds to ε on one site. */
    public double disorder(int site, int realization) {
        long bits = RandomStream.derive(RandomStream.derive(disorderSeed, realization), site);
        return disorder * (2 * RandomStream.unit(bits) - 1);
    }

    private Expression.Site site(int site) {
        IntUnaryOperator along = d -> d < lattice.size().size() ? lattice.coordinate(site, d) : 0;
        return new Expression.Site(
                site, along.applyAsInt(0), along.applyAsInt(1), along.applyAsInt(2), site % lattice.sitesPerCell());
    }

    /** For Ettore's own use: a strength on one site, as a function of time. */
    @SuppressWarnings("exports")
    public Expression onSite(Expression strength, int site) {
        return strength.on(site(site));
    }

    /** For Ettore's own use: the real and the imaginary part of a link's t, as functions of time. */
    @SuppressWarnings("exports")
    public List<Expression> amplitude(Lattice.Link link) {
        return Description.of(this).amplitude(Couplings.plainHopping(link.bond().role(), modesPerSite), link);
    }

    /** The term {@code t c†_to c_from} of one link and spin, at time 0. H holds it and its conjugate. */
    public Operator.Term hopping(Lattice.Link link, int spin) {
        List<Expression> amplitude = amplitude(link);
        return Operator.Term.pairs(
                amplitude.getFirst().at(0),
                amplitude.getLast().at(0),
                modesPerSite * link.to() + spin,
                modesPerSite * link.from() + spin);
    }

    private List<Object> contents() {
        return List.of(lattice, modesPerSite, strengths, disorder, disorderSeed, drives);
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
        return "LatticeModel{lattice=%s, modesPerSite=%s, strengths=%s, disorder=%s, disorderSeed=%s, drives=%s}"
                .formatted(contents().toArray());
    }
}
