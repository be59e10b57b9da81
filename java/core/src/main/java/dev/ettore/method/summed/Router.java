package dev.ettore.method.summed;

import dev.ettore.contour.free.RowField;
import dev.ettore.lattice.cone.Torus;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.method.Member;
import dev.ettore.method.series.Correlation;
import dev.ettore.method.series.SeriesProblem;
import dev.ettore.method.summed.diagram.ConnectedDiagrams;
import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.EdgeDiagrams;
import dev.ettore.method.summed.diagram.Modulation;
import dev.ettore.method.summed.diagram.Splitting;
import dev.ettore.method.summed.diagram.TwoTimeDiagrams;
import dev.ettore.method.summed.diagram.WickDiagrams;
import dev.ettore.method.summed.diagram.WickProblem;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds the sources that each observable may be sampled from, as far as they can repay their set-up. */
final class Router {
    /** The order at which choices for all orders are made. */
    static final int PILOT_ORDER = 4;

    /** The forecast operations below which it does not pay to split a correlation, or to set up a torus. */
    private static final double SPLITTING_WORK = 2e8;

    private static final double TORUS_WORK = 2e10;

    /** A smaller region is too small for a sum over it to gain much. */
    private static final int LEAST_MODES = 40;

    /** The modes up to which an open lattice's tables are built sooner than its rows could repay. */
    private static final int SMALL_REGION = 160;

    /** An observable stays out of a family if its edges take more than this share of the effort of its own samples. */
    private static final double MOST_EDGE_EFFORT = 0.5;

    private final SummedSolver solver;
    private final SeriesProblem problem;
    private final WickProblem own;
    private final Resources resources;
    private final Deadline deadline;
    private final List<List<Summand>> observables;

    /** By observable, the operations that plain sampling is forecast to take. */
    private final double[] work;

    private final @Nullable Shortcut[] shortcuts;
    private @Nullable SampleSource plain;

    Router(SummedSolver solver, SeriesProblem problem, WickProblem own, Resources resources) {
        this.solver = solver;
        this.problem = problem;
        this.own = own;
        this.resources = resources;
        deadline = resources.deadline();
        observables = own.evolving();
        Modulation modulation = own.splitting().modulation();
        double exposure = modulation == null
                ? own.span().reach()
                : Math.abs(modulation.exposure(own.span().furthest()));
        double lambdaT = problem.region().strength(own.span()) * exposure;
        // The factors of a correlation that are sampled elsewhere are not among the series' own observables.
        work = problem.observables().stream()
                .mapToDouble(terms -> problem.workEstimate().work(Summand.norm(terms), lambdaT))
                .toArray();
        shortcuts = new Shortcut[observables.size()];
    }

    /** By observable; null for one that does not evolve. */
    @Nullable
    RouteChoice[] routes() {
        // A shortcut numbers the vertices anew, so they must all change alike.
        Modulation modulation = own.splitting().modulation();
        if (solver.dress() != SummedSolver.Dress.NEVER
                && (modulation == null || modulation.isUniform())
                && problem.region().size() >= LEAST_MODES
                && own.waves().count() == 0) {
            if (own.translations().isTrivial()) addEdgeShortcuts();
            addDressedShortcuts();
        }
        int[] sampledPlainly = IntStream.range(0, shortcuts.length)
                .filter(o -> shortcuts[o] == null
                        && !observables.get(o).isEmpty()
                        && plain().diagrams.terms(o).length > 0)
                .toArray();
        if (plain != null) plain.group(sampledPlainly);
        @Nullable RouteChoice[] routes = new RouteChoice[shortcuts.length];
        for (int o : sampledPlainly) routes[o] = new RouteChoice(o, plain, null);
        for (int o = 0; o < routes.length; o++)
            if (shortcuts[o] != null) routes[o] = new RouteChoice(o, insists() ? null : plain, shortcuts[o]);
        for (Correlation parts : problem.correlations()) {
            if (routes[parts.whole()] == null || work[parts.whole()] < SPLITTING_WORK) continue;
            Diagrams connected =
                    new ConnectedDiagrams(plain().diagrams.general(), parts.firstIndex(), parts.secondIndex());
            routes[parts.connected()] = new RouteChoice(parts.connected(), plain().of(connected), null);
        }
        return routes;
    }

    /** The diagrams of the problem's own system. */
    WickDiagrams general() {
        return own.splitting().vertices().isEmpty() || own.span().reach() == 0
                ? solver.diagrams(own, solver.fields(), resources).general()
                : plain().diagrams.general();
    }

    SampleSource source(TwoTimeDiagrams diagrams) {
        return diagrams.hasWaves() ? plain().spreading(diagrams, deadline) : plain().of(diagrams);
    }

    private boolean insists() {
        return solver.dress() == SummedSolver.Dress.WHERE_POSSIBLE;
    }

    private SampleSource plain() {
        if (plain == null) plain = source(own);
        return plain;
    }

    private SampleSource source(WickProblem of) {
        return new SampleSource(solver, solver.diagrams(of, solver.fields(), resources), of.span(), deadline);
    }

    private boolean mayBeDressed(int observable) {
        return work[observable] > Dresser.LEAST_WORK && Summand.degree(observables.get(observable)) == 2;
    }

    private void addDressedShortcuts() {
        int[] wanting = IntStream.range(0, work.length)
                .filter(o -> shortcuts[o] == null && mayBeDressed(o))
                .toArray();
        if (wanting.length == 0) return;
        Torus torus = new Torus(problem.region(), own.state(), own.translations());
        Dresser dresser = new Dresser(own, torus.symmetries(problem.member().model), plain(), resources);
        for (int o : wanting) {
            SampleSource dressed = dresser.source(o, work[o]);
            if (dressed != null) shortcuts[o] = new Shortcut(plain(), dressed, null, List.of(o));
        }
    }

    /** On a torus, one-body observables can be dressed, and more of a map's are equal. */
    private void addEdgeShortcuts() {
        int[] wanting = IntStream.range(0, work.length)
                .filter(o -> work[o] > Dresser.LEAST_WORK
                        && !observables.get(o).isEmpty()
                        && Summand.degree(observables.get(o)) <= 4)
                .toArray();
        if (Arrays.stream(wanting).mapToDouble(o -> work[o]).sum() < TORUS_WORK
                || (wanting.length == 1 && !mayBeDressed(wanting[0]))) return;
        Member member = problem.member();
        Torus torus = Torus.ignoringEdges(
                        problem.region(), member.model, problem.coupling(), member.state(deadline), deadline)
                .orElse(null);
        if (torus == null) return;
        WickProblem closed = own.on(
                Splittings.of(problem, torus.region(), torus.state(), torus.translations(), resources),
                torus.state(),
                own.observables().stream()
                        .map(terms -> torus.region().inside(problem.region().outside(terms)))
                        .toList(),
                torus.translations());
        WickProblem open = withEdges(torus, closed);
        Modulation inBulk = closed.splitting().modulation();
        if (open == null || (inBulk != null && !inBulk.isUniform())) return;
        SampleSource bulk = source(closed);
        boolean needsTables = open.state().modes() <= SMALL_REGION || wanting.length > 1;
        Diagrams withEdges = needsTables && open.equals(own)
                ? plain().diagrams
                : solver.diagrams(open, needsTables ? solver.fields() : RowField::new, resources);
        SampleSource edges = EdgeDiagrams.of(open, withEdges, closed, bulk.diagrams)
                .map(bulk::unmapped)
                .orElse(null);
        if (edges == null) return;
        Dresser dresser = new Dresser(closed, torus.symmetries(member.model), bulk, resources);
        Map<Map<Integer, Double>, List<Integer>> byMean = new LinkedHashMap<>();
        for (int o : wanting) {
            if (bulk.diagrams.terms(o).length == 0) continue;
            Map<Integer, Double> totals =
                    dresser.orbits.totals(closed.observables().get(o));
            byMean.computeIfAbsent(totals, _ -> new ArrayList<>()).add(o);
        }
        for (List<Integer> equal : byMean.values())
            addEdgeShortcuts(
                    equal, bulk, dresser.source(equal.getFirst(), equal.size() * work[equal.getFirst()]), edges);
    }

    private void addEdgeShortcuts(
            List<Integer> equal, SampleSource bulk, @Nullable SampleSource dressed, SampleSource edges) {
        if (equal.size() == 1 && dressed == null) return;
        List<Integer> family = new ArrayList<>(equal);
        if (equal.size() > 1 && !insists()) {
            double most = MOST_EDGE_EFFORT * bulk.effort(equal.getFirst(), PILOT_ORDER);
            family.removeIf(o -> !(edges.effort(o, PILOT_ORDER) < most));
        }
        if (family.isEmpty() || (family.size() == 1 && dressed == null)) return;
        Shortcut shortcut = new Shortcut(bulk, dressed, edges, family);
        // One that has the lattice's own tables beside it chooses again at each order.
        boolean taken = insists()
                || (family.size() == 1 && plain != null)
                || family.stream().anyMatch(o -> shortcut.pays(o, bulk, PILOT_ORDER - 1, PILOT_ORDER));
        if (taken) family.forEach(o -> shortcuts[o] = shortcut);
    }

    /** The problem on the sites of a torus, which are those of its light cone or more. Null if its terms would then differ. */
    private @Nullable WickProblem withEdges(Torus torus, WickProblem closed) {
        if (torus.region().size() == problem.region().size()) return own;
        if (own.splitting().reference() != null
                || problem.sweep()
                || torus.region().size() > Region.MAX_MODES) return null;
        int perSite = problem.member().hamiltonian.modesPerSite();
        int[] sites = Arrays.stream(torus.region().modes())
                .map(mode -> mode / perSite)
                .distinct()
                .toArray();
        Region box = new Region(problem.member().at(problem.coupling(), deadline), sites);
        return own.on(
                Splitting.plain(box, own.span()), torus.state(), closed.observables(), Translations.none(box.size()));
    }
}
