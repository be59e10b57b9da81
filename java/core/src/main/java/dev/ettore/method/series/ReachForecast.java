package dev.ettore.method.series;

import dev.ettore.method.Shortfall;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Settings;
import dev.ettore.result.Progress;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sees a run heading past its time limit, and finds by short trials up to which time its target can be met. It reads the
 * clock, so it only advises: its samples stay out of the run's ledger.
 */
final class ReachForecast {
    // All chosen. They shape only the advice, and what a run that falls short still reports.
    /** Forecasts made sooner than this are too rough to act on. */
    private static final double SETTLING_SECONDS = 2;

    private static final double TRIAL_SECONDS = 0.4;
    private static final int TRIALS = 7;

    /** Trials are at the longest time over a power of this. */
    private static final double GRID = Math.pow(2, 0.25);

    /** A forecast from a short trial can be this many times too low. */
    private static final double CAUTION = 8;

    /** The share of the limit that may go on settling, and again on trials. */
    private static final double OVERHEAD = 0.25;

    private final double limit;
    private final Consumer<Shortfall> listener;
    private double start = Double.NaN;
    private @Nullable Shortfall shortfall;

    /** For series that may take {@code limit} seconds together. */
    ReachForecast(double limit, Consumer<Shortfall> listener) {
        this.limit = limit;
        this.listener = listener;
    }

    /** One that never looks. */
    static ReachForecast idle() {
        return new ReachForecast(Double.POSITIVE_INFINITY, _ -> {});
    }

    /** The time that is within reach, once the run is forecast to fall short; otherwise 0. */
    double reach() {
        return shortfall == null ? 0 : shortfall.reach();
    }

    /** Whether two thirds of the time have gone. */
    boolean isLate(Progress now) {
        return now.seconds() > 2 * limit / 3;
    }

    /** Called after each slice. */
    void watch(Scheduler scheduler, Supplier<List<SeriesPlan>> plans, Progress now) {
        if (Double.isNaN(start)) start = now.seconds();
        if (now.seconds() - start >= Math.min(SETTLING_SECONDS, OVERHEAD * limit)
                && now.seconds() + now.secondsLeft() > limit) look(scheduler, plans, now);
    }

    /** Advises, once, if some plan cannot finish within its share of the limit. */
    void look(Scheduler scheduler, Supplier<List<SeriesPlan>> plans, Progress now) {
        Settings settings = scheduler.context.settings();
        if (shortfall != null
                || Double.isInfinite(limit)
                || settings.samples().isPresent()
                || settings.order().isPresent()) return;
        List<SeriesPlan> all = plans.get();
        long observables =
                all.stream().mapToInt(plan -> plan.sampled.index()).distinct().count();
        double share = limit * scheduler.rate() / observables;
        SampledSeries first = all.stream()
                .filter(plan -> plan.forecast() > share)
                .map(plan -> plan.sampled)
                .min(Comparator.comparingDouble(series -> Math.abs(series.time())))
                .orElse(null);
        if (first == null) return;
        SeriesPlan worst = Collections.max(all, Comparator.comparingDouble(SeriesPlan::forecast));
        double longest =
                all.stream().mapToDouble(plan -> Math.abs(plan.sampled.time())).reduce(0, Math::max);
        Deadline end = scheduler.context.deadline().within(OVERHEAD * limit);
        DoublePredicate isWithinReach = time -> {
            Settings shorter = settings.withTimes(List.of(Math.copySign(time, first.time())));
            return work(scheduler.trial(shorter, end.within(TRIAL_SECONDS), now), first) * CAUTION <= share;
        };
        int beyond = (int) Math.floor(Math.log(longest / Math.abs(first.time())) / Math.log(GRID) + 1e-9);
        String cause = worst.report(scheduler.rate()).whyLate().replace("time ran out", "the time limit is too short");
        shortfall = new Shortfall(cause, bisect(longest, beyond, isWithinReach));
        listener.accept(shortfall);
    }

    /** Strides down the grid from a step that is out of reach until one is within it, and then halves the gap. */
    private static double bisect(double longest, int firstBeyond, DoublePredicate isWithinReach) {
        int beyond = firstBeyond;
        int within = Integer.MAX_VALUE;
        for (int trial = 0; trial < TRIALS && within - beyond > 1; trial++) {
            int step = within == Integer.MAX_VALUE ? beyond + (2 << trial) : (beyond + within) / 2;
            if (isWithinReach.test(onGrid(longest, step))) within = step;
            else beyond = step;
        }
        return within == Integer.MAX_VALUE ? 0 : onGrid(longest, within);
    }

    private static double onGrid(double longest, int step) {
        return BigDecimal.valueOf(longest / Math.pow(GRID, step) * (1 + 1e-9))
                .round(new MathContext(2, RoundingMode.DOWN))
                .doubleValue();
    }

    /** The operations that a series is forecast to take at the one time of a trial. */
    private static double work(Scheduler scheduler, SampledSeries series) {
        SeriesContext trial = scheduler.context;
        List<Double> times = trial.settings().times();
        try {
            Double free = trial.estimator()
                    .free(series.index(), times, trial.deadline())
                    .map(values -> values[0])
                    .orElse(null);
            SeriesPlan plan = new SeriesPlan(trial, series.index(), times.getFirst(), free, series.goal());
            scheduler.run(List.of(plan));
            if (plan.converged()) return 0;
            return trial.deadline().passed() && Double.isFinite(plan.error())
                    ? plan.forecast()
                    : Double.POSITIVE_INFINITY;
        } catch (CancellationException stopped) {
            return Double.POSITIVE_INFINITY;
        }
    }
}
