package dev.ettore.method.kinetic;

import dev.ettore.method.Task;
import dev.ettore.method.TwoTime;
import dev.ettore.method.kinetic.Findings.Column;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Solves one member at one coupling, on one side of time 0. It starts coarse, and repeats the {@link Pass} with finer steps, a wider
 * torus or a longer memory while their errors matter, or are cheap to cut. The clock decides nothing.
 */
final class Refinement {
    /** The operations of a pass that is not worth starting more coarsely. */
    private static final double TRIFLE = 2e9;

    /** Why an error of the numerics is cut, from the weakest ground on, with the operations that a pass may then take. */
    private enum Ground {
        /** It is above {@link #SMALL}. */
        NEATNESS(2e10),
        /** Each closure's own value is to be well within the target, even if they differ by more. */
        CLOSURES(3e12),
        /** It keeps a result from its target, or is a large part of its error. */
        RESULT(Double.POSITIVE_INFINITY);

        private final double budget;

        Ground(double budget) {
            this.budget = budget;
        }
    }

    /** The operations up to which a finite system's whole past is remembered. */
    private static final double WHOLE_PAST = 1e12;

    /** Beside an observable's norm: where an error of the numerics is small enough for any use. */
    private static final double SMALL = 2e-5;

    /** By the number of dimensions, the hops after which a kernel has decayed. */
    private static final double[] MEMORY_HOPS = {0, 32, 8, 5};

    private static final int MOST_PASSES = 8;

    private final Task task;
    private final Layout layout;
    private final List<Query> queries;
    private final Collection<Closure> closures;
    private final double end;
    private final boolean hasTwoTimes;
    private final String key;

    /** @param key under which the ledger holds the work in hand */
    Refinement(Task task, Layout layout, List<Query> queries, Collection<Closure> closures, String key) {
        this.task = task;
        this.layout = layout;
        this.queries = queries;
        this.closures = closures;
        this.key = key;
        end = Collections.max(queries, Comparator.comparingDouble(query -> Math.abs(query.furthest())))
                .furthest();
        hasTwoTimes = queries.stream().anyMatch(Query::hasTwoTimes);
    }

    /** A run that is stopped gives its last whole pass, or else the early times of its first. */
    Findings run() {
        Ledger ledger = task.execution().ledger();
        List<double[]> saved = ledger.arrays(key);
        // The head holds the passes that are done, and the resolution of the next, with no phase if there is none.
        double[] head = saved.isEmpty() ? head(0, first().resolution()) : saved.getFirst();
        Findings best = saved.isEmpty() ? new Findings(queries.size()) : new Findings(saved.listIterator(1));
        while (head[1] > 0) {
            Plan plan = affordable(new Resolution(head[1], head[2], head[3]));
            ledger.keep(key, saving(head, best));
            Pass pass = new Pass(plan, queries, task.goal().error(), task.deadline());
            if (!ledger.arrays(key + "/pass").isEmpty()) pass.restore(ledger.arrays(key + "/pass"));
            ledger.keep(key + "/pass", pass::save);
            IntToDoubleFunction norm = o -> task.member().observables.get(o).norm();
            try {
                pass.run(task.settings().threads(), task.deadline(), task.reporter());
                Findings found = pass.findings(
                        norm,
                        task.pool(),
                        head[0] > 0 ? task.deadline() : task.deadline().withGrace());
                Optional<Plan> next = head[0] + 1 < MOST_PASSES ? next(plan, found) : Optional.empty();
                best = found;
                head = next.isPresent() ? head(head[0] + 1, next.get().resolution()) : new double[4];
            } catch (CancellationException stopped) {
                return head[0] > 0
                        ? best
                        : pass.findings(norm, task.pool(), task.deadline().withGrace());
            }
            ledger.forget(key + "/pass");
        }
        ledger.keep(key, saving(head, best));
        return best;
    }

    private static double[] head(double passes, Resolution next) {
        return new double[] {passes, next.phase(), next.memory(), next.room()};
    }

    private static Supplier<List<double[]>> saving(double[] head, Findings best) {
        return () -> Stream.concat(Stream.of(head), best.arrays().stream()).toList();
    }

    /** The operations of the first pass, over all realizations and couplings. */
    double firstWork() {
        return work(first());
    }

    private Plan first() {
        Resolution coarse = new Resolution(Resolution.COARSEST_PHASE, Double.POSITIVE_INFINITY, 1);
        double lag = queries.stream()
                .mapToDouble(query -> Math.abs(query.left() - query.right()))
                .max()
                .orElseThrow();
        double forLags =
                hasTwoTimes ? 2 * lag + Pass.STENCIL_STEPS * coarse.phase() / layout.scales.frequency(true) : 0;
        Resolution cut = remembering(coarse, Math.max(forLags, MEMORY_HOPS[layout.dimensions()] / layout.hop()));
        // A small system's kernel comes back, so it is cut only if that saves much.
        boolean keepsAll = !layout.standsIn
                && fitting(coarse).filter(plan -> work(plan) < WHOLE_PAST).isPresent();
        Plan plan = affordable(keepsAll ? coarse : cut);
        for (int halvings = 0; halvings < 2; halvings++)
            plan = fitting(plan.resolution().finer(1.5))
                    .filter(finer -> work(finer) < TRIFLE)
                    .orElse(plan);
        return plan;
    }

    /** A cut that saves little is not made. */
    private Resolution remembering(Resolution resolution, double lag) {
        return resolution.remembering(1.5 * lag < Math.abs(end) ? lag : Double.POSITIVE_INFINITY);
    }

    private double work(Plan plan) {
        return plan.work(plan.strides())
                * task.settings().realizations()
                * task.couplings().size();
    }

    private double bytes(Plan plan) {
        long lines = task.member().observables.stream()
                .flatMap(observable -> Stream.ofNullable(observable.twoTime()))
                .map(TwoTime::products)
                .distinct()
                .count();
        return plan.bytes(Pass.MOST_CREWS, task.member().observables.size() + 16.0 * lines);
    }

    private Optional<Plan> fitting(Resolution resolution) {
        return Plan.of(layout, resolution, end, hasTwoTimes, closures)
                .filter(plan -> bytes(plan) <= MemoryLimit.of(task.settings()).bytes());
    }

    private Plan affordable(Resolution resolution) {
        Plan plan = Plan.of(layout, resolution, end, hasTwoTimes, closures)
                .orElseThrow(
                        () -> new ProblemException(
                                Keys.METHOD,
                                "the method kinetic would need a torus past its limit; take simpler fractions of pi for the momenta, or shorter distances and lags"));
        MemoryLimit.of(task.settings()).require(bytes(plan), "the method kinetic");
        return plan;
    }

    private Optional<Plan> next(Plan plan, Findings found) {
        return Arrays.stream(Ground.values())
                .flatMap(ground -> Stream.of(2.0, 1.4)
                        .flatMap(most -> improved(plan, most, column -> excess(found, column, ground)).stream())
                        .filter(finer -> work(finer) < ground.budget))
                .findFirst();
    }

    /** By how much the worst of one kind of error is above what this ground, or a stronger one, allows. */
    private double excess(Findings found, Column column, Ground ground) {
        double target = task.goal().error();
        Calibration calibration = new Calibration(task.member().observables, layout.weakLink);
        double worst = 0;
        for (int q = 0; q < queries.size(); q++) {
            double norm =
                    task.member().observables.get(queries.get(q).observable()).norm();
            double spread = calibration.spread(found, q, queries.get(q));
            if (!(spread >= 0) || !Calibration.doubt(found, q).isEmpty()) continue;
            double allowed = spread + found.numericalError(q) <= target
                    ? target
                    : spread < 0.9 * target ? (target - spread) / 3 : spread / 2;
            if (ground != Ground.RESULT) allowed = Math.min(allowed, target / 5);
            if (ground == Ground.NEATNESS) allowed = Math.min(allowed, Math.max(SMALL * norm, target / 2000));
            if (found.of(column)[q] > Math.max(allowed, found.of(Column.OTHER_ERROR)[q]))
                worst = Math.max(worst, found.of(column)[q] / allowed);
        }
        return worst;
    }

    /** With steps that are shorter by {@code most} at most. */
    private Optional<Plan> improved(Plan plan, double most, ToDoubleFunction<Column> excess) {
        Resolution next = plan.resolution();
        double steps = excess.applyAsDouble(Column.STEP_ERROR);
        if (steps > 1) next = next.finer(Math.clamp(1.05 * Math.pow(steps, 0.25), 1.25, most));
        if (excess.applyAsDouble(Column.GRID_ERROR) > 1) next = next.wider(1.5);
        if (excess.applyAsDouble(Column.MEMORY_ERROR) > 1) next = remembering(next, 1.6 * next.memory());
        return next.equals(plan.resolution()) ? Optional.empty() : fitting(next);
    }
}
