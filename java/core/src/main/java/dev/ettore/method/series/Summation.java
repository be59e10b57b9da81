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
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sums the series of every observable at every time: along curves where that pays, and time by time for the rest. */
final class Summation {
    private final SeriesContext context;
    private final Campaign campaign;
    private final Map<Integer, DoubleFunction<Goal>> goals;
    private final ReachForecast forecast;
    private final List<Double> times;
    private final List<Double> couplings;
    private final Map<Slot, Estimate> estimates = new HashMap<>();

    /** By observable and time, order 0; empty where it is sampled. */
    private final double[][] free;

    /** The times within reach, solved apart while a curve that reaches further runs out of time. */
    private @Nullable Map<Slot, Estimate> early;

    private record Slot(double coupling, double time, int observable) {}

    interface Results {
        Estimate of(int observable, double coupling, double time);
    }

    private Summation(
            SeriesContext context,
            Campaign campaign,
            Map<Integer, DoubleFunction<Goal>> goals,
            ReachForecast forecast) {
        this.context = context;
        this.forecast = forecast;
        free = new double[context.observables().size()][];
        this.campaign = campaign;
        this.goals = goals;
        times = context.settings().times().stream().distinct().sorted().toList();
        couplings = context.couplings();
    }

    /** For the observables that have goals, which go by the settings' times. */
    static Results solve(
            SeriesContext context,
            Campaign campaign,
            Map<Integer, DoubleFunction<Goal>> goals,
            ReachForecast forecast) {
        Summation solver = new Summation(context, campaign, goals, forecast);
        solver.solve();
        return (observable, coupling, time) ->
                Objects.requireNonNull(solver.estimates.get(new Slot(coupling, time, observable)));
    }

    private Goal goal(int observable, double time) {
        return Objects.requireNonNull(goals.get(observable)).apply(time);
    }

    private void solve() {
        context.pool().forEach(free.length, (_, observable) -> {
            context.deadline().check();
            free[observable] = goals.containsKey(observable)
                    ? context.estimator()
                            .free(observable, times, context.deadline())
                            .orElse(new double[0])
                    : new double[0];
        });
        alongCurves();
        oneByOne();
        if (early != null) early.forEach((slot, found) -> estimates.merge(slot, found, Summation::better));
    }

    private static Estimate better(Estimate own, Estimate other) {
        return own.converged() || (!other.converged() && own.error() <= other.error()) ? own : other;
    }

    private record Stretch(int observable, List<Double> times, Curve curve) {}

    private List<Stretch> stretches() {
        List<Stretch> stretches = new ArrayList<>();
        for (int i = 0; i < free.length; i++) {
            int observable = i;
            if (free[observable].length == 0) continue;
            List<Double> kinks = context.estimator().kinks(observable);
            // By the kinks that lie before a time, counted from 0 and with its sign.
            Map<Long, List<Double>> smooth = times.stream()
                    .filter(time -> time != 0)
                    .collect(Collectors.groupingBy(
                            time -> (long) Math.signum(time)
                                    * (1
                                            + kinks.stream()
                                                    .filter(kink -> kink * time > 0 && Math.abs(kink) < Math.abs(time))
                                                    .count()),
                            TreeMap::new,
                            Collectors.toList()));
            for (List<Double> side : smooth.values()) {
                side.stream()
                        .map(time -> goal(observable, time))
                        .min(Comparator.comparingDouble(Goal::error))
                        .flatMap(goal -> Curve.of(context, observable, side, goal))
                        .ifPresent(curve -> stretches.add(new Stretch(observable, side, curve)));
            }
        }
        return stretches;
    }

    private void alongCurves() {
        List<Stretch> stretches = stretches();
        List<Curve> curves = stretches.stream().map(Stretch::curve).toList();
        Supplier<List<SeriesPlan>> nodes = () ->
                curves.stream().flatMap(curve -> curve.seriesPlans().stream()).toList();
        for (List<Curve> open = curves;
                !open.isEmpty();
                open = open.stream().filter(Curve::refine).toList()) {
            campaign.run(open.stream().flatMap(curve -> curve.plans().stream()).toList(), now -> {
                forecast.watch(context, campaign, nodes, now);
                if (early == null && forecast.reach() > 0 && forecast.isLate(now)) early = solveEarly(now);
            });
        }
        for (Stretch stretch : stretches) {
            for (double coupling : couplings) {
                Curve.Results results = stretch.curve.results(coupling, campaign.rate());
                for (double time : stretch.times) {
                    results.at(time, free[stretch.observable][Collections.binarySearch(times, time)])
                            .ifPresent(
                                    estimate -> estimates.put(new Slot(coupling, time, stretch.observable), estimate));
                }
            }
        }
    }

    /** A node that does not finish spoils its whole curve, so the times that can be had get a shorter one. */
    private Map<Slot, Estimate> solveEarly(Progress now) {
        List<Double> within = times.stream()
                .filter(time -> Math.abs(time) <= forecast.reach())
                .toList();
        if (within.isEmpty()) return Map.of();
        SeriesContext trial = context.trial(within, context.deadline());
        Summation solver = new Summation(trial, campaign.trial(trial, now), goals, ReachForecast.idle());
        solver.solve();
        return solver.estimates;
    }

    private record Single(int time, int observable, SeriesPlan plan) {}

    private void oneByOne() {
        List<Single> singles = new ArrayList<>();
        for (int observable = 0; observable < free.length; observable++) {
            if (!goals.containsKey(observable)) continue;
            for (int t = 0; t < times.size(); t++) {
                boolean missing = false;
                for (double coupling : couplings)
                    missing |= !estimates.containsKey(new Slot(coupling, times.get(t), observable));
                Double zeroth = free[observable].length == 0 ? null : free[observable][t];
                if (missing)
                    singles.add(new Single(
                            t,
                            observable,
                            new SeriesPlan(context, observable, times.get(t), zeroth, goal(observable, times.get(t)))));
            }
        }
        List<SeriesPlan> plans = singles.stream().map(Single::plan).toList();
        campaign.run(plans, now -> forecast.watch(context, campaign, () -> plans, now));
        Deadline deadline = context.deadline();
        if (!deadline.passed())
            forecast.look(
                    context, campaign, () -> plans, new Progress(Double.POSITIVE_INFINITY, deadline.elapsed(), 0));
        for (Single single : singles) {
            for (double coupling : couplings)
                estimates.put(
                        new Slot(coupling, times.get(single.time), single.observable),
                        single.plan.estimate(coupling, campaign.rate()));
        }
    }
}
