package dev.ettore.engine;

import dev.ettore.estimator.Estimator;
import dev.ettore.estimator.MonomialEstimator;
import dev.ettore.estimator.Splitting;
import dev.ettore.estimator.SummedEstimator;
import dev.ettore.free.Propagator;
import dev.ettore.hamiltonian.LightCone;
import dev.ettore.hamiltonian.Majoranas;
import dev.ettore.hamiltonian.Quadratic;
import dev.ettore.hamiltonian.Region;
import dev.ettore.majorana.Monomial;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.Expansion;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.OperatorModel;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.series.Twin;
import dev.ettore.state.Covariance;
import dev.ettore.state.LocalState;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A member's region and estimator, for one method and span of time: the tables that a run builds before it samples. */
record SeriesSystem(Key key, Estimator estimator, LightCone cone, List<Twin> twins, boolean silenceHolds) {
    /** Added to the tier of a cone that keeps sites for their mean field, since format 1 may hold samples drawn without them. */
    private static final int MEAN_FIELD_TIER = 2;
    /** Everything that the tables depend on. */
    record Key(
            int member,
            Method method,
            Expansion expansion,
            Propagator.Span span,
            int tier,
            double coupling,
            boolean sweep,
            boolean certified,
            boolean byWords) {
        static Key of(Member member, Settings settings) {
            double coupling = settings.couplings().stream()
                    .max(Comparator.comparingDouble(Math::abs))
                    .orElse(member.model.interaction());
            return new Key(
                    member.index,
                    settings.certified() ? Method.MONOMIAL : settings.method(),
                    settings.expansion(),
                    Propagator.Span.of(settings.times()),
                    settings.certified() ? 0 : member.tier(settings.error()),
                    coupling,
                    !settings.couplings().isEmpty(),
                    settings.certified(),
                    settings.method() == Method.MONOMIAL
                            && !settings.certified()
                            && settings.samples().isEmpty());
        }
    }

    /** The tier that its samples are kept under. */
    int tier() {
        return key.tier + (cone.keptForMeanField() ? MEAN_FIELD_TIER : 0);
    }

    static SeriesSystem build(
            Member member, Key key, SummedEstimator.Variant variant, Backend backend, Deadline deadline) {
        // The light cone's error is an estimate, so a proof takes the whole lattice.
        LightCone cone = key.certified
                ? new LightCone(Region.whole(member.hamiltonian, "model.size"), 0, false)
                : member.cone(key.coupling, key.span.reach(), key.tier, deadline);
        Region region = cone.region();
        LocalState state = member.state(deadline).on(region.modes(), deadline);
        List<List<Summand>> observables = member.observablesIn(region).stream()
                .map(terms -> orItsValue(terms, region, state, backend))
                .toList();
        List<Summand> vertices = region.vertices();
        boolean inert = isInert(region, state);
        List<Twin> twins = Symmetries.twins(member.model, region, state, observables, deadline);
        if (key.method == Method.MONOMIAL) {
            Hermitian free = key.sweep ? Quadratic.matrix(region.terms().free(), region.size()) : region.plainFree();
            LightCone.requireReachable(free, key.span.reach());
            List<Summand> interaction =
                    inert ? List.of() : key.sweep ? region.terms().interaction() : vertices;
            return new SeriesSystem(
                    key,
                    new MonomialEstimator(
                            free, interaction, state, observables, key.span, key.byWords, backend, deadline),
                    cone,
                    twins,
                    false);
        }
        if (!(state instanceof Covariance gaussian)) {
            throw new ProblemException(
                    "run.method",
                    "summed needs a Gaussian state or a mixture of them; for this state use propagation, monomial or exact");
        }
        Estimator estimator = new SummedEstimator(
                inert
                        ? new Splitting(region.plainFree(), List.of(), null)
                        : splitting(member, key, region, gaussian, deadline),
                gaussian,
                observables,
                key.span,
                variant,
                backend,
                deadline);
        // Densities only shift levels, so they start no motion that the low orders miss.
        boolean silenceHolds =
                vertices.stream().allMatch(vertex -> vertex.monomial().isDiagonal());
        return new SeriesSystem(key, estimator, cone, twins, silenceHolds);
    }

    /** A full or empty band has no move to make, so every order above 0 vanishes. */
    private static boolean isInert(Region region, LocalState state) {
        return state instanceof Covariance gaussian && gaussian.isFullOrEmpty() && conserves(region, _ -> 1);
    }

    private static boolean conserves(Region region, IntToDoubleFunction charge) {
        return Majoranas.conserves(region.terms().free(), charge)
                && Majoranas.conserves(region.terms().interaction(), charge);
    }

    /** A conserved charge, such as the particle number, is replaced by its value: its terms would cancel only in the mean. */
    private static List<Summand> orItsValue(
            List<Summand> observable, Region region, LocalState state, Backend backend) {
        List<Summand> evolving = Summand.evolving(observable);
        if (2 * evolving.size() < region.size()
                || !evolving.stream()
                        .allMatch(term ->
                                term.monomial().degree() == 2 && term.monomial().isDiagonal())) return observable;
        double[] charges = new double[region.size()];
        for (Summand term : evolving) charges[term.monomial().index(0) / 2] = term.coefficient();
        return conserves(region, mode -> charges[mode])
                ? List.of(new Summand(state.expectation(observable, backend), Monomial.IDENTITY))
                : observable;
    }

    private static Splitting splitting(Member member, Key key, Region region, Covariance state, Deadline deadline) {
        if (key.sweep) {
            if (member.model instanceof OperatorModel
                    && Splitting.hasOneBodyPart(new Region(
                            member.at(key.coupling, deadline),
                            IntStream.range(0, member.model.modes()).toArray()))) {
                throw new ProblemException(
                        "run.couplings",
                        "a sweep needs an interaction with no one-body part once it is normal-ordered; run each coupling on its own");
            }
            boolean hubbard = member.model instanceof LatticeModel lattice
                    && lattice.modesPerSite() == 2
                    && lattice.bondInteraction() == 0;
            return Splitting.couplingFree(
                    region,
                    hubbard && Quadratic.conserving(state.hermitian(deadline)).isPresent());
        }
        boolean stationary = member.source instanceof State.Equilibrium equilibrium
                && equilibrium.model().isEmpty();
        boolean meanField = key.expansion == Expansion.MEAN_FIELD || (key.expansion == Expansion.AUTO && stationary);
        return meanField ? Splitting.meanField(region, state) : Splitting.plain(region);
    }
}
