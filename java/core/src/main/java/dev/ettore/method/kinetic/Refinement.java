package dev.ettore.method.kinetic;

import dev.ettore.method.Task;
import dev.ettore.method.TwoTime;
import dev.ettore.method.kinetic.ClosureTable.Column;
import dev.ettore.method.kinetic.equations.Closure;
import dev.ettore.method.kinetic.system.Query;
import dev.ettore.method.sampling.Ledger;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/**
 * Solves one member at one coupling, on one side of time 0, by adaptive refinement. It starts coarse, and repeats the
 * {@link ConvergenceStudy} while an error ε of the numerics is above what is allowed:
 *
 * <pre>
 * step      δ → δ (allowed / ε)^¼ / 1.05      since ε is the error of {@link Richardson}'s fourth-order value
 * torus     L → 1.5 L
 * memory    τ → 1.6 τ
 * </pre>
 *
 * The step falls by a factor of 1.25 to 2 at a time, by the usual control of step sizes: Hairer, Nørsett and Wanner, "Solving Ordinary Differential Equations I" (1993). The
 * constants here are chosen. They decide only how much work is done, since each study estimates its own errors. Work is counted in
 * operations, so the clock decides nothing.
 */
final class Refinement {
    /** How small the errors of the numerics are to be, the strictest first, with the operations that a study may take to get there. */
    private enum Aim {
        NEGLIGIBLE(2e10),
        /** Each closure's own value is well within the target, even if they differ by more. */
        SHARP_CLOSURES(3e12),
        /** They keep no result from its target, and are not most of its error. */
        TARGET(Double.POSITIVE_INFINITY);

        private final double budget;

        Aim(double budget) {
            this.budget = budget;
        }
    }

    /** Up to these operations the first study starts with finer steps, and a finite system's whole past is remembered. */
    private static final double CHEAP_STUDY = 2e9;

    private static final double WHOLE_PAST = 1e12;

    /** A spread above this share of the target leaves the numerics no room. */
    static final double HOPELESS_SPREAD = 0.9;

    private static final double SHARP_OF_TARGET = 0.2;
    private static final double NEGLIGIBLE_OF_TARGET = 5e-4;
    private static final double NEGLIGIBLE_OF_NORM = 2e-5;

    /** The step is divided by no more than the first of these that can be afforded. */
    private static final List<Double> MOST_FINER = List.of(2.0, 1.4);

    private static final double LEAST_FINER = 1.25;
    private static final double FINER_START = 1.5;
    private static final double STEP_SAFETY = 1.05;
    private static final double WIDER_TORUS = 1.5;
    private static final double LONGER_MEMORY = 1.6;
    private static final int MOST_STUDIES = 8;

    /** By the number of dimensions, the hops after which a kernel has decayed. A run must be so many times longer to be cut there. */
    private static final double[] MEMORY_HOPS = {0, 32, 8, 5};

    private static final double WORTH_CUTTING = 1.5;

    /** The studies that are done, the table of the last, and the resolution of the next. Its arrays are part of checkpoint format 2. */
    private record Progress(int studies, ClosureTable table, Resolution next) {
        static Progress finished(ClosureTable table) {
            return new Progress(0, table, new Resolution(0, 0, 0));
        }

        static Progress restored(List<double[]> saved) {
            double[] scalars = saved.getFirst();
            Resolution next = new Resolution(scalars[1], scalars[2], scalars[3]);
            return new Progress((int) scalars[0], new ClosureTable(saved.subList(1, saved.size())), next);
        }

        List<double[]> arrays() {
            double[] scalars = {studies, next.phase(), next.memory(), next.torusFactor()};
            return Stream.concat(Stream.of(scalars), table.arrays().stream()).toList();
        }

        boolean isFinished() {
            return next.phase() == 0;
        }
    }

    private final Task task;
    private final Layout layout;
    private final List<Query> queries;
    private final Collection<Closure> closures;
    private final double end;
    private final boolean hasTwoTimes;

    Refinement(Task task, Layout layout, List<Query> queries, Collection<Closure> closures) {
        this.task = task;
        this.layout = layout;
        this.queries = queries;
        this.closures = closures;
        end = Collections.max(queries, Comparator.comparingDouble(query -> Math.abs(query.furthest())))
                .furthest();
        hasTwoTimes = queries.stream().anyMatch(Query::hasTwoTimes);
    }

    /**
     * A run that is stopped gives its last whole study, or else the early times of its first.
     *
     * @param key under which the ledger holds the work in hand
     */
    ClosureTable run(String key) {
        Ledger ledger = task.execution().ledger();
        String studyKey = key + "/pass";
        Progress progress = ledger.arrays(key).isEmpty()
                ? new Progress(0, new ClosureTable(queries.size()), first().resolution())
                : Progress.restored(ledger.arrays(key));
        while (!progress.isFinished()) {
            StudyPlan plan = affordable(progress.next);
            ledger.keep(key, progress.arrays());
            ConvergenceStudy study = new ConvergenceStudy(plan, queries, task);
            if (!ledger.arrays(studyKey).isEmpty()) study.restore(ledger.arrays(studyKey));
            ledger.keep(studyKey, study::save);
            boolean isFirst = progress.studies == 0;
            try {
                study.run();
                ClosureTable table = study.table(isFirst ? task.deadline().withGrace() : task.deadline());
                int done = progress.studies + 1;
                Optional<StudyPlan> next = done < MOST_STUDIES ? next(plan, table) : Optional.empty();
                progress = next.isPresent()
                        ? new Progress(done, table, next.get().resolution())
                        : Progress.finished(table);
            } catch (CancellationException stopped) {
                return isFirst ? study.table(task.deadline().withGrace()) : progress.table;
            }
            ledger.forget(studyKey);
        }
        ledger.keep(key, progress.arrays());
        return progress.table;
    }

    /** The operations of the first study, over all realizations and couplings. */
    double firstWork() {
        return work(first());
    }

    private StudyPlan first() {
        Resolution coarse = new Resolution(Resolution.COARSEST_PHASE, Double.POSITIVE_INFINITY, 1);
        double lag = queries.stream().mapToDouble(Query::lag).max().orElseThrow();
        double stencil = ConvergenceStudy.STENCIL_STEPS * coarse.phase() / layout.scales.frequency(true);
        double decay = MEMORY_HOPS[layout.dimensions()] / layout.hop();
        Resolution cut = remembering(coarse, Math.max(hasTwoTimes ? 2 * lag + stencil : 0, decay));
        // A small system's kernel comes back, so it is cut only if that saves much.
        boolean keepsAll = !layout.standsIn && fitting(coarse, WHOLE_PAST).isPresent();
        StudyPlan plan = affordable(keepsAll ? coarse : cut);
        for (int twice = 0; twice < 2; twice++)
            plan = fitting(plan.resolution().finer(FINER_START), CHEAP_STUDY).orElse(plan);
        return plan;
    }

    private Resolution remembering(Resolution resolution, double lag) {
        return resolution.remembering(WORTH_CUTTING * lag < Math.abs(end) ? lag : Double.POSITIVE_INFINITY);
    }

    private double work(StudyPlan plan) {
        return plan.work(plan.intervals())
                * task.settings().realizations()
                * task.couplings().size();
    }

    private double bytes(StudyPlan plan) {
        long functions = task.member().observables.stream()
                .flatMap(observable -> Stream.ofNullable(observable.twoTime()))
                .map(TwoTime::products)
                .distinct()
                .count();
        return plan.bytes(task.member().observables.size(), functions);
    }

    /** Nothing if it is past the memory, or this many operations. */
    private Optional<StudyPlan> fitting(Resolution resolution, double budget) {
        return StudyPlan.of(layout, resolution, end, hasTwoTimes, closures)
                .filter(plan -> bytes(plan) <= MemoryLimit.of(task.settings()).bytes() && work(plan) < budget);
    }

    private StudyPlan affordable(Resolution resolution) {
        StudyPlan plan = StudyPlan.of(layout, resolution, end, hasTwoTimes, closures)
                .orElseThrow(
                        () -> new ProblemException(
                                Keys.METHOD,
                                "the method kinetic would need a torus past its limit; take simpler fractions of pi for the momenta, or shorter distances and lags"));
        MemoryLimit.of(task.settings()).require(bytes(plan), "the method kinetic");
        return plan;
    }

    /** For the strictest aim that is missed and can be afforded. */
    private Optional<StudyPlan> next(StudyPlan plan, ClosureTable table) {
        for (Aim aim : Aim.values()) {
            for (double mostFiner : MOST_FINER) {
                Resolution refined = refined(plan.resolution(), table, aim, mostFiner);
                Optional<StudyPlan> next =
                        refined.equals(plan.resolution()) ? Optional.empty() : fitting(refined, aim.budget);
                if (next.isPresent()) return next;
            }
        }
        return Optional.empty();
    }

    private Resolution refined(Resolution resolution, ClosureTable table, Aim aim, double mostFiner) {
        Resolution next = resolution;
        double steps = excess(table, Column.STEP_ERROR, aim);
        if (steps > 1) next = next.finer(Math.clamp(STEP_SAFETY * Math.pow(steps, 0.25), LEAST_FINER, mostFiner));
        if (excess(table, Column.TORUS_ERROR, aim) > 1) next = next.wider(WIDER_TORUS);
        if (excess(table, Column.MEMORY_ERROR, aim) > 1) next = remembering(next, LONGER_MEMORY * next.memory());
        return next;
    }

    /** The largest {@code ε / allowed} of one kind of error, or 0 if none is worth cutting. */
    private double excess(ClosureTable table, Column column, Aim aim) {
        Calibration calibration = new Calibration(layout.weakLink);
        double worst = 0;
        for (int q = 0; q < queries.size(); q++) {
            double spread = calibration.spread(table, q, queries.get(q));
            if (!(spread >= 0) || !Calibration.doubt(table, q).isEmpty()) continue;
            double allowed =
                    allowed(aim, spread, table.numericalError(q), queries.get(q).norm());
            if (table.of(column)[q] > Math.max(allowed, table.of(Column.OTHER_ERROR)[q]))
                worst = Math.max(worst, table.of(column)[q] / allowed);
        }
        return worst;
    }

    /** For each of the three kinds. */
    private double allowed(Aim aim, double spread, double numerical, double norm) {
        double target = task.goal().error();
        double allowed = spread < HOPELESS_SPREAD * target ? (target - spread) / 3 : spread / 2;
        if (spread + numerical <= target) allowed = target;
        if (aim != Aim.TARGET) allowed = Math.min(allowed, SHARP_OF_TARGET * target);
        double negligible = Math.max(NEGLIGIBLE_OF_NORM * norm, NEGLIGIBLE_OF_TARGET * target);
        return aim == Aim.NEGLIGIBLE ? Math.min(allowed, negligible) : allowed;
    }
}
