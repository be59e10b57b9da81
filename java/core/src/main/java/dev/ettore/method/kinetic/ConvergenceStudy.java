package dev.ettore.method.kinetic;

import dev.ettore.method.Task;
import dev.ettore.method.kinetic.ClosureTable.Column;
import dev.ettore.method.kinetic.equations.Closure;
import dev.ettore.method.kinetic.equations.Evolution;
import dev.ettore.method.kinetic.equations.TimeSeries;
import dev.ettore.method.kinetic.grid.Stencil;
import dev.ettore.method.kinetic.grid.TimeGrid;
import dev.ettore.method.kinetic.grid.Workers;
import dev.ettore.method.kinetic.system.KineticSystem;
import dev.ettore.method.kinetic.system.Query;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Carries out a {@link StudyPlan} and compares its runs. All go interval by interval, so that a stop leaves the early times complete. */
final class ConvergenceStudy {
    /** An error that falls as 1 / L is 3 times its change from L to 1.5 L, which is about what a probe takes. The same is chosen for the memory. */
    private static final double PROBE_FACTOR = 3;

    /** Chosen: the rounding of a whole run, for an observable of norm 1. */
    private static final double ROUNDING = 1e-11;

    /** The coarsest steps that a query may reach to either side: a whole stencil, and half of another at its last node. */
    static final int STENCIL_STEPS = 3 * Stencil.POINTS / 2;

    /** Chosen: one run holds about a third of the work, so no more than this many are worth running at once. */
    static final int MOST_AT_ONCE = 3;

    /** Chosen, and no result depends on them: the operations of a step, and the queries, that are worth another thread. */
    private static final double SHARED_STEP_WORK = 2e8;

    private static final int LEAST_SHARE = 2000;

    /** Chosen: a forecast from less would be mostly start-up. */
    private static final double FORECAST_SECONDS = 2;

    private final StudyPlan plan;
    private final List<Query> queries;
    private final Task task;
    private final Map<StudyPlan.Run, Evolution> runs = new LinkedHashMap<>();

    ConvergenceStudy(StudyPlan plan, List<Query> queries, Task task) {
        this.plan = plan;
        this.queries = queries;
        this.task = task;
        TreeSet<Double> needed = new TreeSet<>();
        for (Query query : queries) if (query.hasTwoTimes()) needed.addAll(List.of(query.left(), query.right()));
        double near = STENCIL_STEPS * plan.interval() / Richardson.STEPS.getFirst();
        DoublePredicate needsRow =
                time -> !needed.subSet(time - near, true, time + near, true).isEmpty();
        double tolerance = plan.resolution().tolerance(task.goal().error());
        for (StudyPlan.Run run : plan.runs()) {
            run.system().prepare(task.deadline());
            TimeGrid grid = new TimeGrid(plan.edges(), plan.interval(), run.steps(), run.memory());
            TimeSeries series = new TimeSeries(run.system(), needsRow);
            runs.put(run, new Evolution(run.system(), run.closure(), grid, tolerance, series));
        }
    }

    void run() {
        List<Evolution> all = List.copyOf(runs.values());
        int intervals = all.getFirst().grid.intervalEnds.length;
        double whole = plan.work(plan.intervals());
        boolean sharesSteps = whole / intervals / all.size() > SHARED_STEP_WORK;
        int threads = task.settings().threads();
        Pool pool = new Pool(Math.min(threads, sharesSteps ? MOST_AT_ONCE : all.size()));
        int each = sharesSteps ? Math.ceilDiv(threads, pool.workers()) : 1;
        Workers[] workers = new Workers[pool.workers()];
        Arrays.setAll(workers, _ -> new Workers(each, task.deadline()));
        double start = task.deadline().elapsed();
        int resumed = intervals(all);
        double before = plan.work(resumed);
        for (int interval = resumed; interval < intervals; interval++) {
            int next = interval;
            pool.forEach(all.size(), (w, i) -> all.get(i).advance(all.get(i).grid.intervalEnds[next], workers[w]));
            double done = plan.work(interval + 1.0);
            double seconds = task.deadline().elapsed() - start;
            double left = seconds * Math.max(0, whole - done) / (done - before);
            if (seconds < FORECAST_SECONDS) left = Double.POSITIVE_INFINITY;
            task.reporter().report(() -> Double.POSITIVE_INFINITY, left);
        }
    }

    /** Those that all of these runs have finished. */
    private static int intervals(List<Evolution> some) {
        return some.stream()
                .mapToInt(run -> run.grid.intervalsUpTo(run.series.nodes() - 1))
                .min()
                .orElseThrow();
    }

    /** How far from 0 the times are that these runs have all reached, or −1. */
    private static double reach(List<Evolution> some) {
        if (some.stream().anyMatch(run -> run.series.nodes() == 0)) return -1;
        TimeGrid grid = some.getFirst().grid;
        return Math.abs(grid.times[grid.nodeAfter(intervals(some))]);
    }

    private List<Evolution> of(List<StudyPlan.Run> some) {
        return some.stream().map(run -> Objects.requireNonNull(runs.get(run))).toList();
    }

    /** Coarsest first. A benchmark may have left the closure out. */
    private List<Evolution> levels(Closure closure) {
        return of(plan.levels().getOrDefault(closure, List.of()));
    }

    ClosureTable table(Deadline deadline) {
        ClosureTable table = new ClosureTable(queries.size());
        Arrays.fill(table.of(Column.STEP_ERROR), 0);
        // Queries at the same two times are read together.
        List<Integer> byTimes = IntStream.range(0, queries.size())
                .boxed()
                .sorted(Comparator.comparingDouble((Integer q) -> queries.get(q).right())
                        .thenComparingDouble(q -> queries.get(q).left()))
                .toList();
        int share = Math.max(
                LEAST_SHARE, Math.ceilDiv(queries.size(), task.settings().threads()));
        task.pool().forEach(Math.ceilDiv(queries.size(), share), (_, i) -> {
            List<Integer> some = byTimes.subList(i * share, Math.min(queries.size(), (i + 1) * share));
            for (Closure closure : plan.levels().keySet()) extrapolate(closure, table, some, deadline);
            compareAll(table, some, deadline);
        });
        double impossibleFrom = impossibleFrom();
        KineticSystem system = plan.base().system();
        for (int q = 0; q < queries.size(); q++) {
            double time = Math.abs(queries.get(q).furthest());
            table.of(Column.OTHER_ERROR)[q] =
                    (system.error + ROUNDING) * queries.get(q).norm();
            table.of(Column.IMPOSSIBLE_FROM)[q] = time >= impossibleFrom ? impossibleFrom : Double.POSITIVE_INFINITY;
            table.of(Column.COUPLING_TIME)[q] = system.scales.coupling() * time;
            table.of(Column.RELATIVE_COUPLING)[q] = system.scales.relativeCoupling();
            table.of(Column.OPEN_SHELL)[q] = system.openShell;
        }
        return table;
    }

    private void extrapolate(Closure closure, ClosureTable table, List<Integer> some, Deadline deadline) {
        deadline.check();
        List<Evolution> levels = levels(closure);
        Richardson curve = new Richardson(levels, intervals(levels));
        double reach = reach(levels);
        double iterationRate = reach > 0 ? levels.getLast().series.iterationError / reach : 0;
        for (int q : some) {
            if (q % 1024 == 0) deadline.check();
            Query query = queries.get(q);
            if (Math.abs(query.furthest()) > reach) continue;
            Richardson.Value value = curve.at(query);
            double error = value.error() + iterationRate * Math.abs(query.furthest()) * query.norm();
            table.of(closure)[q] = value.value();
            table.of(Column.STEP_ERROR)[q] = Math.max(table.of(Column.STEP_ERROR)[q], error);
        }
    }

    private void compareAll(ClosureTable table, List<Integer> some, Deadline deadline) {
        List<Evolution> damped = levels(Closure.DAMPED_3);
        List<Evolution> undamped = levels(Closure.UNDAMPED_3);
        List<Evolution> wider = of(List.of(plan.torusProbe()));
        compare(table.of(Column.DAMPING_DIFFERENCE), 1, damped, undamped, some, deadline);
        compare(table.of(Column.UNDAMPED_ORDER_DIFFERENCE), 1, undamped, levels(Closure.UNDAMPED_2), some, deadline);
        compare(table.of(Column.DAMPED_ORDER_DIFFERENCE), 1, damped, levels(Closure.DAMPED_2), some, deadline);
        compare(table.of(Column.TORUS_ERROR), PROBE_FACTOR, wider, of(List.of(plan.base())), some, deadline);
        compare(table.of(Column.MEMORY_ERROR), PROBE_FACTOR, of(List.of(plan.memoryProbe())), wider, some, deadline);
    }

    private void compare(
            double[] column,
            double factor,
            List<Evolution> a,
            List<Evolution> b,
            List<Integer> some,
            Deadline deadline) {
        deadline.check();
        if (a.isEmpty() || b.isEmpty()) return;
        List<Evolution> both = Stream.concat(a.stream(), b.stream()).toList();
        Richardson one = new Richardson(a, intervals(both));
        Richardson other = new Richardson(b, intervals(both));
        double reach = reach(both);
        for (int q : some)
            if (Math.abs(queries.get(q).furthest()) <= reach)
                column[q] = a.equals(b) ? 0 : factor * one.difference(other, queries.get(q));
    }

    /** The coarser runs may overshoot by their steps alone, so they count only if they diverge. */
    private double impossibleFrom() {
        double first = Double.POSITIVE_INFINITY;
        for (Closure closure : plan.levels().keySet())
            first = Math.min(first, levels(closure).getLast().series.impossibleFrom);
        for (Evolution run : runs.values())
            if (run.series.hasDiverged) first = Math.min(first, Math.nextUp(reach(List.of(run))));
        return first;
    }

    List<double[]> save() {
        List<double[]> out = new ArrayList<>();
        runs.values().forEach(run -> run.save(out));
        return out;
    }

    void restore(List<double[]> saved) {
        Iterator<double[]> in = saved.iterator();
        runs.values().forEach(run -> run.restore(in));
    }
}
