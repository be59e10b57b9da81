package dev.ettore.problem;

import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.formula.Expression;
import dev.ettore.problem.formula.Operation;
import dev.ettore.problem.keys.Keys;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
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
        NEIGHBOUR_INTERACTION;

        private String key() {
            return Keys.MODEL + "." + name().toLowerCase(Locale.ROOT);
        }
    }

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

        /** Those that no number above can hold. */
        final Map<Parameter, Formula> formulas = new EnumMap<>(Parameter.class);

        List<Drive> drives = List.of();
    }

    LatticeModel(Lattice lattice, int modesPerSite) {
        this(lattice, modesPerSite, new Values());
    }

    private LatticeModel(Lattice lattice, int modesPerSite, Values values) {
        this.lattice = lattice;
        this.modesPerSite = modesPerSite;
        this.values = values;
    }

    private LatticeModel with(Parameter replaced, Consumer<Values> change) {
        return with(v -> {
            v.formulas.remove(replaced);
            change.accept(v);
        });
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
        copy.formulas.putAll(values.formulas);
        copy.drives = values.drives;
        change.accept(copy);
        return new LatticeModel(lattice, modesPerSite, copy);
    }

    /** Sets J. */
    public LatticeModel withHopping(double hopping) {
        return with(Parameter.HOPPING, v -> v.hopping = Require.finite(Keys.HOPPING, hopping));
    }

    /** Sets the J of next neighbours, by default 0. */
    public LatticeModel withNextHopping(double hopping) {
        return with(Parameter.NEXT_HOPPING, v -> v.nextHopping = Require.finite(Keys.NEXT_HOPPING, hopping));
    }

    /** Sets φ, the phase that a hop gains for each cell that it moves along x. */
    public LatticeModel withPhase(double phase) {
        return with(Parameter.PHASE, v -> v.phase = Require.finite(Keys.PHASE, phase));
    }

    LatticeModel withPairing(double pairing) {
        return with(Parameter.PAIRING, v -> v.pairing = Require.finite(Keys.PAIRING, pairing));
    }

    /** Sets λ: U with spin, and V without. */
    public LatticeModel withInteraction(double interaction) {
        return with(Parameter.INTERACTION, v -> v.interaction = Require.finite(Keys.INTERACTION, interaction));
    }

    /** Sets V' of a model with spin, where n counts both spins. A coupling sweep keeps V'/U fixed. */
    public LatticeModel withNeighbourInteraction(double interaction) {
        if (modesPerSite == 1)
            throw new ProblemException(Keys.NEIGHBOUR_INTERACTION, "needs a model with spin; use interaction");
        return with(
                Parameter.NEIGHBOUR_INTERACTION,
                v -> v.neighbourInteraction = Require.finite(Keys.NEIGHBOUR_INTERACTION, interaction));
    }

    /** Sets ε: one number for all sites, or one for each. */
    public LatticeModel withPotential(List<Double> potential) {
        requireOneForEachSite(Parameter.POTENTIAL, potential);
        return with(Parameter.POTENTIAL, v -> v.potential = List.copyOf(potential));
    }

    private void requireOneForEachSite(Parameter parameter, List<Double> list) {
        if (list.size() != 1 && lattice.infinite().contains(true))
            throw new ProblemException(parameter.key(), "a list cannot cover an infinite lattice; write a formula");
        if (list.size() != 1 && list.size() != lattice.sites()) {
            throw new ProblemException(
                    parameter.key(),
                    "needs one number, or one for each of the " + lattice.sites() + " sites, not " + list.size());
        }
        Require.allFinite(parameter.key(), list);
    }

    /** Sets one strength. A constant does just what the number would. */
    public LatticeModel with(Parameter parameter, Formula formula) {
        check(parameter, formula);
        if (parameter == Parameter.POTENTIAL && formula.expression() instanceof Expression.BySite list)
            return withPotential(list.values());
        if (formula.expression() instanceof Expression.Constant constant)
            return withConstant(parameter, constant.value());
        return withConstant(parameter, parameter == Parameter.INTERACTION ? 1 : 0)
                .with(v -> v.formulas.put(parameter, formula));
    }

    private void check(Parameter parameter, Formula formula) {
        Expression expression = formula.expression();
        if (modesPerSite == 1 && parameter == Parameter.FIELD && !expression.equals(Expression.Constant.ZERO))
            throw new ProblemException(parameter.key(), "needs a model with spin; use potential");
        if (modesPerSite == 2 && parameter == Parameter.PAIRING)
            throw new ProblemException(parameter.key(), "needs a model without spin");
        boolean onSite = parameter == Parameter.POTENTIAL
                || parameter == Parameter.FIELD
                || (parameter == Parameter.INTERACTION && modesPerSite == 2);
        if (!onSite || expression instanceof Expression.Constant) Require.sameOnAllSites(parameter.key(), formula);
        if (expression instanceof Expression.BySite list) requireOneForEachSite(parameter, list.values());
        int dimensions = lattice.size().size();
        if ((dimensions < 2 && expression.uses(Expression.Variable.Y))
                || (dimensions < 3 && expression.uses(Expression.Variable.Z)))
            throw new ProblemException(
                    parameter.key(), "this lattice has only the coordinate" + (dimensions == 1 ? " x" : "s x and y"));
    }

    private LatticeModel withConstant(Parameter parameter, double value) {
        return switch (parameter) {
            case HOPPING -> withHopping(value);
            case NEXT_HOPPING -> withNextHopping(value);
            case PHASE -> withPhase(value);
            case PAIRING -> withPairing(value);
            case POTENTIAL -> withPotential(List.of(value));
            case INTERACTION -> withInteraction(value);
            case NEIGHBOUR_INTERACTION -> withNeighbourInteraction(value);
            case FLUX, FIELD ->
                with(parameter, v -> {
                    if (value != 0) v.formulas.put(parameter, Formula.of(value));
                });
        };
    }

    /** One strength, however it was set. The potential is without its disorder. */
    public Formula formula(Parameter parameter) {
        Formula given = values.formulas.get(parameter);
        if (given != null) return given;
        return switch (parameter) {
            case HOPPING -> Formula.of(values.hopping);
            case NEXT_HOPPING -> Formula.of(values.nextHopping);
            case PHASE -> Formula.of(values.phase);
            case PAIRING -> Formula.of(values.pairing);
            case POTENTIAL -> Formula.bySite(values.potential);
            case INTERACTION -> Formula.of(values.interaction);
            case NEIGHBOUR_INTERACTION -> Formula.of(values.neighbourInteraction);
            case FLUX, FIELD -> Formula.of(0);
        };
    }

    /** Adds a term. */
    public LatticeModel withDrive(Drive drive) {
        return with(v ->
                v.drives = Stream.concat(v.drives.stream(), Stream.of(drive)).toList());
    }

    @Override
    public List<Drive> drives() {
        return values.drives;
    }

    @Override
    public boolean isDriven() {
        return Model.super.isDriven()
                || values.formulas.values().stream()
                        .anyMatch(formula -> formula.expression().dependsOnTime());
    }

    /** The same strengths on a lattice of another size. */
    public LatticeModel withSize(List<Integer> lengths) {
        LatticeModel resized = new LatticeModel(lattice.withSize(lengths), modesPerSite, values);
        for (Parameter parameter : Parameter.values()) {
            if (formula(parameter).expression() instanceof Expression.BySite list)
                resized.requireOneForEachSite(parameter, list.values());
        }
        return resized;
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

    /** The coefficient of {@code n_i n_j} on each nearest bond, where that is a number. */
    public double bondInteraction() {
        return modesPerSite == 1 ? values.interaction : values.neighbourInteraction;
    }

    /** Δ, where that is a number. */
    public double pairing() {
        return values.pairing;
    }

    /** The strength of the disorder. */
    public double disorder() {
        return values.disorder;
    }

    /** ε on one site at time 0, with the disorder of one realization, counted from 0. */
    public double potential(int site, int realization) {
        Formula given = values.formulas.get(Parameter.POTENTIAL);
        double smooth = given == null
                ? values.potential.get(values.potential.size() == 1 ? 0 : site)
                : given.expression().on(site(site)).at(0);
        return smooth + disorder(site, realization);
    }

    /** What the disorder of one realization adds to ε on one site. */
    public double disorder(int site, int realization) {
        long bits = RandomStream.derive(RandomStream.derive(values.disorderSeed, realization), site);
        return values.disorder * (2 * RandomStream.unit(bits) - 1);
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
        Lattice.Bond bond = link.bond();
        Expression scale = times(
                bond.role() == Lattice.Role.FIXED ? 1 : -1,
                formula(bond.role() == Lattice.Role.NEXT ? Parameter.NEXT_HOPPING : Parameter.HOPPING)
                        .expression());
        // The Landau gauge, at the middle of the bond.
        double area = bond.y() == 0 ? 0 : bond.y() * (lattice.coordinate(link.from(), 0) + bond.x() / 2.0);
        Expression angle = Operation.PLUS.of(
                times(bond.x(), formula(Parameter.PHASE).expression()),
                times(area, formula(Parameter.FLUX).expression()));
        Expression cos = Operation.TIMES.of(scale, Operation.COS.of(angle));
        Expression sin = Operation.TIMES.of(scale, Operation.SIN.of(angle));
        return List.of(
                Operation.PLUS.of(times(bond.real(), cos), times(-bond.imaginary(), sin)),
                Operation.PLUS.of(times(bond.real(), sin), times(bond.imaginary(), cos)));
    }

    private static Expression times(double factor, Expression expression) {
        if (factor == 0) return Expression.Constant.ZERO;
        return factor == 1 ? expression : Operation.TIMES.of(new Expression.Constant(factor), expression);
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
        values.formulas.forEach((parameter, formula) -> contents.put(parameter.name(), formula));
        if (!values.drives.isEmpty()) contents.put("drives", values.drives);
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
