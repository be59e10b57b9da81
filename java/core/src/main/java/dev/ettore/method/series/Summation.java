package dev.ettore.method.series;

import dev.ettore.method.Goal;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.result.Estimate;
import dev.ettore.result.Progress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sums the series of every observable at every time: along curves where that pays, and time by time for the rest. */
final class Summation {
    private final SeriesContext context;
    private final Scheduler scheduler;
    private final Map<Integer, DoubleFunction<Goal>> goals;
    private final ReachForecast forecast;
    private final List<Double> times;
    private final Map<Slot, Estimate> estimates = new HashMap<>();

    /** By observable and time, order 0; empty where it is sampled. */
    private final double[][] free;

    /** The times within reach, solved apart while a curve that reaches further runs out of time. */
    private @Nullable Map<Slot, Estimate> early;

    private record Slot(int observable, double coupling, double time) {}

    private Summation(Scheduler scheduler, Map<Integer, DoubleFunction<Goal>> goals, ReachForecast forecast) {
        this.scheduler = scheduler;
        this.goals = goals;
        this.forecast = forecast;
        context = scheduler.context;
        free = new double[context.observables().size()][0];
        times = context.settings().times().stream().distinct().sorted().toList();
    }

    /** For the observables that have goals, which go by the settings' times. */
    static Summation solve(Scheduler scheduler, Map<Integer, DoubleFunction<Goal>> goals, ReachForecast forecast) {
        Summation summation = new Summation(scheduler, goals, forecast);
        summation.freeEvolution();
        summation.alongCurves();
        summation.timeByTime();
        if (summation.early != null)
            summation.early.forEach((slot, found) -> summation.estimates.merge(slot, found, Summation::better));
        return summation;
    }

    Estimate estimate(int observable, double coupling, double time) {
        return Objects.requireNonNull(estimates.get(new Slot(observable, coupling, time)));
    }

    private Goal goal(int observable, double time) {
        return Objects.requireNonNull(goals.get(observable)).apply(time);
    }

    private void freeEvolution() {
        context.pool().forEach(free.length, (_, o) -> {
            context.deadline().check();
            if (goals.containsKey(o))
                context.estimator().free(o, times, context.deadline()).ifPresent(values -> free[o] = values);
        });
    }

    private static Estimate better(Estimate own, Estimate other) {
        return own.converged() || (!other.converged() && own.error() <= other.error()) ? own : other;
    }

    private List<Curve> curves() {
        List<Curve> curves = new ArrayList<>();
        for (int i = 0; i < free.length; i++) {
            int observable = i;
            if (free[observable].length == 0) continue;
            List<Double> kinks = context.estimator().kinks(observable);
            Map<Long, List<Double>> smooth = times.stream()
                    .filter(time -> time != 0)
                    .collect(
                            Collectors.groupingBy(time -> Curve.piece(time, kinks), TreeMap::new, Collectors.toList()));
            for (List<Double> side : smooth.values()) {
                side.stream()
                        .map(time -> goal(observable, time))
                        .min(Comparator.comparingDouble(Goal::error))
                        .flatMap(goal -> Curve.of(context, observable, side, goal))
                        .ifPresent(curves::add);
            }
        }
        return curves;
    }

    private void alongCurves() {
        List<Curve> curves = curves();
        for (List<Curve> open = curves;
                !open.isEmpty();
                open = open.stream().filter(Curve::refine).toList()) {
            scheduler.run(Curve.plans(open), now -> {
                forecast.watch(scheduler, () -> Curve.plans(curves), now);
                if (early == null && forecast.reach() > 0 && forecast.isLate(now)) early = solveEarly(now);
            });
        }
        for (Curve curve : curves) {
            DoubleUnaryOperator zeroth = time -> free[curve.observable][Collections.binarySearch(times, time)];
            for (double coupling : context.couplings())
                curve.results(coupling, scheduler.rate(), zeroth)
                        .forEach((time, found) -> estimates.put(new Slot(curve.observable, coupling, time), found));
        }
    }

    /** A node that does not finish spoils its whole curve, so the times that can be had get a shorter one. */
    private Map<Slot, Estimate> solveEarly(Progress now) {
        List<Double> within = times.stream()
                .filter(time -> Math.abs(time) <= forecast.reach())
                .toList();
        if (within.isEmpty()) return Map.of();
        Scheduler trial = scheduler.trial(context.settings().withTimes(within), context.deadline(), now);
        return solve(trial, goals, ReachForecast.idle()).estimates;
    }

    private void timeByTime() {
        List<SeriesPlan> plans = new ArrayList<>();
        for (int o = 0; o < free.length; o++) {
            if (!goals.containsKey(o)) continue;
            for (int t = 0; t < times.size(); t++) {
                double time = times.get(t);
                Double zeroth = free[o].length == 0 ? null : free[o][t];
                if (isMissing(o, time)) plans.add(new SeriesPlan(context, o, time, zeroth, goal(o, time)));
            }
        }
        scheduler.run(plans, now -> forecast.watch(scheduler, () -> plans, now));
        Deadline deadline = context.deadline();
        if (!deadline.passed())
            forecast.look(scheduler, () -> plans, new Progress(Double.POSITIVE_INFINITY, deadline.elapsed(), 0));
        for (SeriesPlan plan : plans) {
            SeriesReport report = plan.report(scheduler.rate());
            for (double coupling : context.couplings())
                estimates.put(new Slot(plan.sampled.index(), coupling, plan.sampled.time()), report.estimate(coupling));
        }
    }

    private boolean isMissing(int observable, double time) {
        return context.couplings().stream().anyMatch(at -> !estimates.containsKey(new Slot(observable, at, time)));
    }
}
