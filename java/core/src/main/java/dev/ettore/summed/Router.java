package dev.ettore.summed;

import dev.ettore.cone.Torus;
import dev.ettore.diagram.ConnectedDiagrams;
import dev.ettore.diagram.Diagrams;
import dev.ettore.diagram.DressedDiagrams;
import dev.ettore.diagram.Dressing;
import dev.ettore.diagram.EdgeDiagrams;
import dev.ettore.diagram.Splitting;
import dev.ettore.diagram.WickDiagrams;
import dev.ettore.diagram.WickProblem;
import dev.ettore.free.FreeField;
import dev.ettore.free.RowField;
import dev.ettore.hamiltonian.Permutations;
import dev.ettore.hamiltonian.Region;
import dev.ettore.hamiltonian.Translations;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Resources;
import dev.ettore.pool.Deadline;
import dev.ettore.series.Correlation;
import dev.ettore.series.SeriesProblem;
import dev.ettore.state.Covariance;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds the sources that each observable may be sampled from, as far as they can repay their set-up. */
final class Router {
    /** The order at which choices for all orders are made. */
    static final int PILOT_ORDER = 4;

    /** The operations of a correlation below which it is not worth splitting. */
    private static final double SPLITTING_COST = 2e8;

    /** The share of the forecast work that dressed tables may take. */
    private static final double TABLE_SHARE = 0.1;

    /** The operations, beside the tables, of setting up a dressed route, and of one that ignores edges. */
    private static final double DRESSING_COST = 5e8;

    private static final double EDGES_COST = 3e9;

    /** A sum in a smaller region, or over less of it, gains nothing by being taken whole. */
    private static final int LEAST_MODES = 40;

    private static final double LEAST_COVER = 0.2;

    /** The modes up to which an open lattice's tables are built sooner than its rows could repay. */
    private static final int SMALL_REGION = 160;

    private final SummedSolver solver;
    private final SeriesProblem problem;
    private final WickProblem own;
    private final Resources resources;
    private final Deadline deadline;
    private final RouteChoice.@Nullable Shortcut[] shortcuts;
    private @Nullable SampleSource plain;

    Router(SummedSolver solver, SeriesProblem problem, WickProblem own, Resources resources) {
        this.solver = solver;
        this.problem = problem;
        this.own = own;
        this.resources = resources;
        deadline = resources.deadline();
        shortcuts = new RouteChoice.Shortcut[own.observables().size()];
    }

    /** By observable; null for one that does not evolve. */
    @Nullable
    RouteChoice[] routes() {
        List<List<Summand>> observables = own.evolving();
        double lambdaT = problem.region().strength() * own.span().reach();
        // The factors of correlations need little precision.
        double[] work = observables.stream()
                .limit(problem.member().observables.size())
                .mapToDouble(terms -> solver.dress() != SummedSolver.Dress.NEVER
                                && problem.region().size() >= LEAST_MODES
                                && Summand.degree(terms) == 2
                                && own.waves().count() == 0
                        ? problem.demand().work(Summand.norm(terms), lambdaT)
                        : 0)
                .toArray();
        double[] forecasts = Arrays.copyOf(work, observables.size());
        if (own.translations().isTrivial() && Arrays.stream(work).sum() > EDGES_COST)
            Torus.ignoringEdges(
                            problem.region(),
                            problem.member().model,
                            problem.coupling(),
                            problem.member().state(deadline),
                            deadline)
                    .ifPresent(torus -> routeOnTorus(torus, forecasts));
        @Nullable Dresser dresser = null;
        @Nullable RouteChoice[] routes = new RouteChoice[shortcuts.length];
        for (int o = 0; o < routes.length; o++) {
            RouteChoice.Shortcut shortcut = shortcuts[o];
            if (shortcut != null) {
                routes[o] = choice(o, shortcut);
            } else if (!observables.get(o).isEmpty() && plain().diagrams.terms(o).length > 0) {
                if (dresser == null && forecasts[o] > DRESSING_COST)
                    dresser = new Dresser(own, new Torus(problem.region(), own.state(), own.translations()), plain());
                SampleSource dressed = dresser == null ? null : dresser.source(o, forecasts[o]);
                routes[o] = choice(o, dressed == null ? null : new RouteChoice.Shortcut(plain(), dressed, null));
            }
        }
        if (plain != null) plain.group(IntStream.range(0, routes.length).filter(o -> routes[o] != null));
        for (Correlation parts : problem.correlations()) {
            if (routes[parts.whole()] == null
                    || problem.demand().work(Summand.norm(parts.product()), lambdaT) < SPLITTING_COST) continue;
            routes[parts.connected()] = new RouteChoice(
                    parts.connected(),
                    plain().of(new ConnectedDiagrams(
                            plain().diagrams.general(), parts.firstIndex(), parts.secondIndex())),
                    null);
        }
        return routes;
    }

    private RouteChoice choice(int observable, RouteChoice.@Nullable Shortcut shortcut) {
        return new RouteChoice(observable, shortcut != null && insists() ? null : plain, shortcut);
    }

    private boolean insists() {
        return solver.dress() == SummedSolver.Dress.WHERE_POSSIBLE;
    }

    private SampleSource plain() {
        if (plain == null) plain = source(own, solver.fields());
        return plain;
    }

    private SampleSource source(WickProblem of, FreeField.Source fields) {
        return new SampleSource(solver, solver.diagrams(of, fields, resources), of.span(), deadline);
    }

    private WickProblem on(Region region, Covariance state, Translations translations) {
        return own.on(Splittings.of(problem, region, state, translations, resources), state, own.observables().stream().map(terms -> region.inside(problem.region().outside(terms))).toList(), translations);
    }

    private void routeOnTorus(Torus torus, double[] work) {
        int perSite = problem.member().hamiltonian.modesPerSite();
        WickProblem closed = on(torus.region(), torus.state(), torus.translations());
        SampleSource bulk = source(closed, solver.fields());
        Dresser dresser = new Dresser(closed, torus, bulk);
        boolean isOwn = torus.region().size() == problem.region().size();
        int[] sites = Arrays.stream(torus.region().modes())
                .map(mode -> mode / perSite)
                .distinct()
                .toArray();
        if (sites.length * perSite > Region.MAX_MODES) return;
        // Its terms must be those of the problem, so it is expanded around the same point.
        Region box = new Region(problem.member().at(problem.coupling(), deadline), sites);
        if (!isOwn && own.splitting().reference() != null) return;
        WickProblem open = isOwn
                ? own : own.on(
                        problem.sweep()
                                ? Splittings.of(problem, box, torus.state(), torus.translations(), resources)
                                : Splitting.plain(box),
                        torus.state(),
                        closed.observables(),
                        Translations.none(box.size()));
        @Nullable SampleSource edges = null;
        for (int o = 0; o < shortcuts.length; o++) {
            SampleSource dressed = bulk.diagrams.terms(o).length > 0 ? dresser.source(o, work[o]) : null;
            if (dressed == null) continue;
            if (edges == null) {
                Diagrams withEdges = isOwn && box.size() <= SMALL_REGION
                        ? plain().diagrams
                        : solver.diagrams(
                                open, box.size() <= SMALL_REGION ? solver.fields() : RowField::new, resources);
                edges = EdgeDiagrams.of(open, withEdges, closed, bulk.diagrams)
                        .map(bulk::unmapped)
                        .orElse(null);
                if (edges == null) return;
            }
            RouteChoice.Shortcut shortcut = new RouteChoice.Shortcut(bulk, dressed, edges);
            if (plain != null || insists() || shortcut.pays(o, bulk, PILOT_ORDER - 1, PILOT_ORDER))
                shortcuts[o] = shortcut;
        }
    }

    /** Makes the dressed sources of one system. Observables with the same mean over its symmetries share one. */
    private final class Dresser {
        private final WickProblem system;
        private final WickDiagrams general;
        private final List<int[]> symmetries;
        private final Map<List<Summand>, SampleSource> sources = new HashMap<>();
        private @Nullable SampleSource first;

        Dresser(WickProblem system, Torus torus, SampleSource plain) {
            this.system = system;
            general = plain.diagrams.general();
            symmetries = torus.symmetries(problem.member().model);
        }

        /** Null where it cannot repay its tables, out of this much work. */
        @Nullable
        SampleSource source(int observable, double work) {
            if (work <= DRESSING_COST) return null;
            List<Summand> mean = Permutations.averaged(system.observables().get(observable), symmetries);
            SampleSource known = sources.get(mean);
            if (known != null) return known;
            int modes = system.state().modes();
            if (mean.stream()
                            .flatMapToInt(term -> term.monomial().modes())
                            .distinct()
                            .count()
                    < LEAST_COVER * modes) return null;
            Dressing dressing = Dressing.of(general, mean, modes)
                    .filter(found -> found.cost(
                                    system.span().furthest(), problem.demand().times())
                            < TABLE_SHARE * work)
                    .orElse(null);
            if (dressing == null) return null;
            SampleSource made = first == null
                    ? new SampleSource(
                            solver,
                            new DressedDiagrams(
                                    general, dressing, DressedDiagrams.spread(general, system.span(), deadline)),
                            system.span(),
                            deadline)
                    : first.of(new DressedDiagrams(general, dressing, first.diagrams.spread()));
            if (first == null) first = made;
            sources.put(mean, made);
            return made;
        }
    }
}
