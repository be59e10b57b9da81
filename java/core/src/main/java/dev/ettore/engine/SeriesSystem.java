package dev.ettore.engine;

import dev.ettore.estimator.Estimator;
import dev.ettore.estimator.MonomialEstimator;
import dev.ettore.estimator.Splitting;
import dev.ettore.estimator.SummedEstimator;
import dev.ettore.free.Propagator;
import dev.ettore.hamiltonian.LightCone;
import dev.ettore.hamiltonian.Quadratic;
import dev.ettore.hamiltonian.Region;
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
import java.util.stream.IntStream;

/** A member's region and estimator, for one method and span of time: the tables that a run builds before it samples. */
record SeriesSystem(Key key, Estimator estimator, Region region, double coneError, List<Twin> twins) {
    /** Everything that the tables depend on. */
    record Key(
            int member,
            Method method,
            Expansion expansion,
            Propagator.Span span,
            int tier,
            double coupling,
            boolean sweep,
            boolean certified) {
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
                    settings.certified());
        }
    }

    static SeriesSystem build(
            Member member, Key key, SummedEstimator.Variant variant, Backend backend, Deadline deadline) {
        // The light cone's error is an estimate, so a proof takes the whole lattice.
        LightCone cone = key.certified
                ? new LightCone(Region.whole(member.hamiltonian, "model.size"), 0)
                : member.cone(key.coupling, key.span.reach(), key.tier, deadline);
        Region region = cone.region();
        LocalState state = member.state.on(region.modes());
        List<List<Summand>> observables = member.observablesIn(region);
        List<Summand> vertices = region.vertices();
        List<Twin> twins = Symmetries.twins(member.model, region, state, observables);
        if (key.method == Method.MONOMIAL) {
            Hermitian free = key.sweep ? Quadratic.matrix(region.terms().free(), region.size()) : region.plainFree();
            LightCone.requireReachable(free, key.span.reach());
            List<Summand> interaction = key.sweep ? region.terms().interaction() : vertices;
            return new SeriesSystem(
                    key,
                    new MonomialEstimator(free, interaction, state, observables, key.span, backend, deadline),
                    region,
                    cone.error(),
                    twins);
        }
        if (!(state instanceof Covariance gaussian)) {
            throw new ProblemException(
                    "run.method",
                    "summed needs a Gaussian state or a mixture of them; for this state use propagation, monomial or exact");
        }
        Estimator estimator = new SummedEstimator(
                splitting(member, key, region, gaussian), gaussian, observables, key.span, variant, backend, deadline);
        return new SeriesSystem(key, estimator, region, cone.error(), twins);
    }

    private static Splitting splitting(Member member, Key key, Region region, Covariance state) {
        if (key.sweep) {
            if (member.model instanceof OperatorModel
                    && Splitting.hasOneBodyPart(new Region(
                            member.at(key.coupling),
                            IntStream.range(0, member.model.modes()).toArray()))) {
                throw new ProblemException(
                        "run.couplings",
                        "a sweep needs an interaction with no one-body part once it is normal-ordered; run each coupling on its own");
            }
            boolean hubbard = member.model instanceof LatticeModel lattice
                    && lattice.modesPerSite() == 2
                    && lattice.bondInteraction() == 0;
            return Splitting.couplingFree(
                    region, hubbard && Quadratic.conserving(state.hermitian()).isPresent());
        }
        boolean stationary = member.source instanceof State.Equilibrium equilibrium
                && equilibrium.model().isEmpty();
        boolean meanField = key.expansion == Expansion.MEAN_FIELD || (key.expansion == Expansion.AUTO && stationary);
        return meanField ? Splitting.meanField(region, state) : Splitting.plain(region);
    }
}
