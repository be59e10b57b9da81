package dev.ettore.method.kinetic;

import dev.ettore.lattice.drive.Span;
import dev.ettore.method.Approximation;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Task;
import dev.ettore.method.kinetic.ClosureTable.Column;
import dev.ettore.method.kinetic.equations.Closure;
import dev.ettore.method.kinetic.system.Query;
import dev.ettore.method.kinetic.system.Scope;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The method {@code kinetic}. Its results and the work in hand are kept in the ledger, so that a run can resume.
 *
 * @param byWaveNumber false solves by site even where the problem repeats, as the plain twin of that route
 * @param solved all closures, unless one is timed alone. Without all there is no error, and no result
 */
public record KineticSolver(boolean byWaveNumber, List<Closure> solved) implements Approximation {
    /** Of one core, timed on the workloads of the benchmark, with the later studies counted in. */
    private static final double OPERATIONS_PER_SECOND = 5e9;

    public static final KineticSolver STANDARD = new KineticSolver(true, List.of(Closure.values()));

    @Override
    public void check(Problem problem, Settings settings) {
        Scope.check(problem, settings);
    }

    @Override
    public Set<String> settingsUsed(Settings settings) {
        return Set.of(Keys.MAX_MEBIBYTES);
    }

    @Override
    public boolean takesWaves() {
        return true;
    }

    @Override
    public boolean takesAnyLattice() {
        return true;
    }

    @Override
    public String warning() {
        return "the method kinetic is an approximation, and its errors are estimates from the spread between its closures";
    }

    @Override
    public void solve(Task task, Consumer<List<Estimate>> results) {
        List<Query> queries =
                Query.of(task.member().observables, task.settings().times());
        for (int c = 0; c < task.couplings().size(); c++) {
            double coupling = task.couplings().get(c);
            String key = key(task.member().index, c);
            ClosureTable found = new ClosureTable(queries.size());
            Ledger ledger = task.execution().ledger();
            // Another target may refine otherwise, so what was done for an earlier one is dropped.
            if (ledger.arrays(key + "/target").stream()
                    .anyMatch(target -> target[0] != task.goal().error())) ledger.forget(key + "/");
            ledger.keep(
                    key + "/target", List.<double[]>of(new double[] {task.goal().error()}));
            ledger.keep(key + "/found", found.arrays());
            double weakLink = 0;
            boolean allBackwards = queries.stream().allMatch(query -> query.furthest() <= 0);
            for (boolean backwards : List.of(false, true)) {
                int[] side = IntStream.range(0, queries.size())
                        .filter(q -> (allBackwards || queries.get(q).furthest() < 0) == backwards)
                        .toArray();
                if (side.length == 0) continue;
                List<Query> some = Arrays.stream(side).mapToObj(queries::get).toList();
                try {
                    Layout layout = new Layout(task, coupling, Query.span(some), byWaveNumber);
                    weakLink = Math.max(weakLink, layout.weakLink);
                    String sideKey = key + (backwards ? "/backwards" : "/forwards");
                    found.include(new Refinement(task, layout, some, solved).run(sideKey), side);
                } catch (CancellationException stopped) {
                    if (Arrays.stream(found.of(Closure.DAMPED_3)).allMatch(Double::isNaN)) throw stopped;
                }
            }
            Calibration calibration = new Calibration(weakLink);
            results.accept(IntStream.range(0, queries.size())
                    .mapToObj(q -> estimate(task, coupling, calibration, found, q, queries.get(q)))
                    .toList());
        }
    }

    private static String key(int member, int coupling) {
        return "kinetic/" + member + "/" + coupling;
    }

    private static Estimate estimate(
            Task task, double coupling, Calibration calibration, ClosureTable found, int q, Query query) {
        List<MajoranaObservable> observables = task.member().observables;
        MajoranaObservable observable = observables.get(query.observable());
        double time = task.settings().times().get(q / observables.size());
        double spread = calibration.spread(found, q, query);
        double error = spread + found.numericalError(q);
        double value = Calibration.value(found, q, query.hasTwoTimes());
        String doubt = Calibration.doubt(found, q);
        String late = task.deadline().reason("time ran out; raise max_seconds, or shorten the time");
        if (Double.isNaN(value + error))
            return observable.unknown(
                    time, coupling, doubt.isEmpty() || task.deadline().passed() ? late : doubt);
        String reason;
        if (!doubt.isEmpty() || error <= task.goal().error()) reason = doubt.isEmpty() ? "" : Reasons.DOUBTED + doubt;
        else if (spread > Refinement.HOPELESS_SPREAD * task.goal().error())
            reason =
                    "the kinetic closures differ by more than the target, which no more work can cure; ask for a larger error, or shorten the time";
        else if (task.deadline().passed()) reason = late;
        else if (found.of(Column.OTHER_ERROR)[q] > found.numericalError(q) / 2)
            reason = "the target is below the precision of the state or the light cone; ask for a larger error";
        else
            reason =
                    "finer steps, a wider torus or a longer memory would not fit; raise max_mebibytes, or ask for a larger error";
        return task.estimate(observable, time, coupling, value, error, reason);
    }

    @Override
    public List<String> closures() {
        return solved.stream().map(Closure::key).toList();
    }

    @Override
    public double[] values(String closure, int member, int coupling, Ledger ledger) {
        List<double[]> saved = ledger.arrays(key(member, coupling) + "/found");
        return saved.isEmpty()
                ? new double[0]
                : new ClosureTable(saved).of(solved.get(closures().indexOf(closure)));
    }

    @Override
    public double rehearse(Task task) {
        List<Query> queries =
                Query.of(task.member().observables, task.settings().times());
        Span span = Query.span(queries);
        Layout layout = new Layout(task, task.member().model.strongestCoupling(task.settings()), span, byWaveNumber);
        double seconds = new Refinement(task, layout, queries, solved).firstWork()
                / OPERATIONS_PER_SECOND
                / task.settings().threads();
        double couplingTime = layout.scales.coupling() * span.reach();
        // Before λt = 1 a series fails only on a small target, which an approximation would miss too.
        return couplingTime >= 1 && Calibration.holds(layout.scales.relativeCoupling(), couplingTime)
                ? seconds
                : Double.POSITIVE_INFINITY;
    }
}
