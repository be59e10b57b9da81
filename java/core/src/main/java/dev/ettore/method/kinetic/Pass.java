package dev.ettore.method.kinetic;

import dev.ettore.method.Reporter;
import dev.ettore.method.kinetic.Findings.Column;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.pool.Pool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Carries out a {@link Plan}, all runs stride by stride, so that a stop leaves the early times complete. */
final class Pass {
    /** A probe's difference is multiplied by this, since a torus and a cut may converge as slowly as their inverse. */
    private static final double PROBE_FACTOR = 3;

    private static final double ROUNDING = 1e-11;

    /** The coarsest steps that a query's stencils may reach to either side. */
    static final int STENCIL_STEPS = 15;

    /** With less work than this in a step, more threads within it would only wait. */
    private static final double SHARED_STEP_WORK = 2e8;

    /** One run holds a third of the work, so no more than this many are worth running at once. */
    static final int MOST_CREWS = 3;

    /** The queries that are worth a thread. */
    private static final int LEAST_SHARE = 2000;

    private final Plan plan;
    private final List<Query> queries;
    private final Map<Plan.Run, Evolution> runs = new LinkedHashMap<>();

    Pass(Plan plan, List<Query> queries, double target, Deadline deadline) {
        this.plan = plan;
        this.queries = queries;
        TreeSet<Double> needed = new TreeSet<>();
        for (Query query : queries) if (query.hasTwoTimes()) needed.addAll(List.of(query.left(), query.right()));
        double near = STENCIL_STEPS * plan.stride() / Extrapolation.STEPS.getFirst();
        DoublePredicate needsRow =
                time -> !needed.subSet(time - near, true, time + near, true).isEmpty();
        for (Plan.Run run : plan.runs()) {
            run.medium().prepare(deadline);
            TimeGrid grid = new TimeGrid(plan.edges(), plan.stride(), run.steps(), run.memory());
            runs.put(
                    run,
                    new Evolution(
                            run.medium(),
                            run.closure(),
                            grid,
                            plan.resolution().tolerance(target),
                            new Trace(run.medium(), needsRow)));
        }
    }

    void run(int threads, Deadline deadline, Reporter reporter) {
        List<Evolution> all = List.copyOf(runs.values());
        int strides = all.getFirst().grid.strideEnds.length;
        double whole = plan.work(plan.strides());
        boolean sharesSteps = whole / strides / all.size() > SHARED_STEP_WORK;
        Pool pool = new Pool(sharesSteps ? Math.min(threads, MOST_CREWS) : Math.min(threads, all.size()));
        List<Crew> crews = Stream.generate(
                        () -> new Crew(sharesSteps ? Math.ceilDiv(threads, pool.workers()) : 1, deadline))
                .limit(pool.workers())
                .toList();
        double start = deadline.elapsed();
        int resumed = strides(all);
        double before = plan.work(resumed);
        for (int stride = resumed; stride < strides; stride++) {
            int next = stride;
            pool.forEach(
                    all.size(), (worker, i) -> all.get(i).advance(all.get(i).grid.strideEnds[next], crews.get(worker)));
            double done = plan.work(stride + 1.0);
            // The first strides are mostly start-up, and would foretell far too much.
            double seconds = deadline.elapsed() - start;
            reporter.report(
                    () -> Double.POSITIVE_INFINITY,
                    seconds < 2 ? Double.POSITIVE_INFINITY : seconds * Math.max(0, whole - done) / (done - before));
        }
    }

    /** Those that all of these runs have finished. */
    private static int strides(Collection<Evolution> some) {
        return some.stream()
                .mapToInt(run -> (int) Arrays.stream(run.grid.strideEnds)
                        .filter(end -> end < run.trace.nodes())
                        .count())
                .min()
                .orElseThrow();
    }

    private Evolution of(Plan.Run run) {
        return Objects.requireNonNull(runs.get(run));
    }

    /** How far from 0 the times are that these runs have all reached, or −1. */
    private static double reach(Collection<Evolution> some) {
        Evolution any = some.iterator().next();
        if (some.stream().anyMatch(run -> run.trace.nodes() == 0)) return -1;
        return strides(some) == 0 ? 0 : Math.abs(any.grid.times[any.grid.strideEnds[strides(some) - 1]]);
    }

    Findings findings(IntToDoubleFunction norm, Pool pool, Deadline deadline) {
        Findings found = new Findings(queries.size());
        Arrays.fill(found.of(Column.STEP_ERROR), 0);
        // Queries at the same two times are read together.
        int[] byTimes = IntStream.range(0, queries.size())
                .boxed()
                .sorted(Comparator.comparingDouble((Integer q) -> queries.get(q).right())
                        .thenComparingDouble(q -> queries.get(q).left()))
                .mapToInt(q -> q)
                .toArray();
        int share = Math.max(LEAST_SHARE, Math.ceilDiv(byTimes.length, pool.workers()));
        pool.forEach(
                Math.ceilDiv(byTimes.length, share),
                (_, i) -> read(
                        found,
                        Arrays.copyOfRange(byTimes, i * share, Math.min(byTimes.length, (i + 1) * share)),
                        norm,
                        deadline));
        double impossibleFrom = impossibleFrom();
        Medium medium = plan.base().medium();
        for (int q = 0; q < queries.size(); q++) {
            double time = Math.abs(queries.get(q).furthest());
            found.of(Column.OTHER_ERROR)[q] = (medium.error + ROUNDING)
                    * norm.applyAsDouble(queries.get(q).observable());
            found.of(Column.IMPOSSIBLE_FROM)[q] = time >= impossibleFrom ? impossibleFrom : Double.POSITIVE_INFINITY;
            found.of(Column.COUPLING_TIME)[q] = medium.scales.coupling() * time;
            found.of(Column.RELATIVE_COUPLING)[q] = medium.scales.relativeCoupling();
            found.of(Column.OPEN_SHELL)[q] = medium.openShell;
        }
        return found;
    }

    /** Fills in the closures' values and differences for some of the queries. */
    private void read(Findings found, int[] some, IntToDoubleFunction norm, Deadline deadline) {
        plan.levels().forEach((closure, levels) -> {
            deadline.check();
            List<Evolution> own = levels.stream().map(this::of).toList();
            Extrapolation curve = reading(levels, strides(own));
            double reach = reach(own);
            double unsettled = reach > 0 ? own.getLast().trace.unsettled / reach : 0;
            for (int q : some) {
                if (q % 1024 == 0) deadline.check();
                Query query = queries.get(q);
                if (Math.abs(query.furthest()) > reach) continue;
                Extrapolation.Value value = curve.at(query);
                found.of(closure)[q] = value.value();
                found.of(Column.STEP_ERROR)[q] = Math.max(
                        found.of(Column.STEP_ERROR)[q],
                        value.error()
                                + unsettled * Math.abs(query.furthest()) * norm.applyAsDouble(query.observable()));
            }
        });
        compare(found.of(Column.DAMPING_GAP), 1, levels(Closure.DAMPED_3), levels(Closure.UNDAMPED_3), some, deadline);
        compare(
                found.of(Column.UNDAMPED_ORDER_GAP),
                1,
                levels(Closure.UNDAMPED_3),
                levels(Closure.UNDAMPED_2),
                some,
                deadline);
        compare(
                found.of(Column.DAMPED_ORDER_GAP),
                1,
                levels(Closure.DAMPED_3),
                levels(Closure.DAMPED_2),
                some,
                deadline);
        compare(
                found.of(Column.GRID_ERROR),
                PROBE_FACTOR,
                List.of(plan.gridProbe()),
                List.of(plan.base()),
                some,
                deadline);
        compare(
                found.of(Column.MEMORY_ERROR),
                PROBE_FACTOR,
                List.of(plan.memoryProbe()),
                List.of(plan.gridProbe()),
                some,
                deadline);
    }

    /** A benchmark may have left the closure out. */
    private List<Plan.Run> levels(Closure closure) {
        return plan.levels().getOrDefault(closure, List.of());
    }

    private Extrapolation reading(List<Plan.Run> levels, int strides) {
        return new Extrapolation(
                levels.stream().map(run -> new Reading(of(run), strides)).toList());
    }

    private void compare(
            double[] gaps, double factor, List<Plan.Run> first, List<Plan.Run> second, int[] some, Deadline deadline) {
        deadline.check();
        if (first.isEmpty() || second.isEmpty()) return;
        List<Evolution> both =
                Stream.concat(first.stream(), second.stream()).map(this::of).toList();
        Extrapolation one = reading(first, strides(both));
        Extrapolation other = reading(second, strides(both));
        double reach = reach(both);
        for (int q : some)
            if (Math.abs(queries.get(q).furthest()) <= reach)
                gaps[q] = first.equals(second) ? 0 : factor * one.gap(other, queries.get(q));
    }

    /** The coarser runs may overshoot by their steps alone, so they count only if they blow up. */
    private double impossibleFrom() {
        return Math.min(
                plan.levels().values().stream()
                        .mapToDouble(levels -> of(levels.getLast()).trace.impossibleFrom)
                        .min()
                        .orElseThrow(),
                runs.values().stream()
                        .filter(run -> run.trace.hasBlownUp)
                        .mapToDouble(run -> Math.nextUp(reach(List.of(run))))
                        .min()
                        .orElse(Double.POSITIVE_INFINITY));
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
