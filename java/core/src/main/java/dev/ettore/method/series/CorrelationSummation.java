package dev.ettore.method.series;

import dev.ettore.lattice.drive.Span;
import dev.ettore.method.Goal;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.result.Estimate;
import dev.ettore.result.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A {@link Summation} in which each {@link Correlation} that gains by it is put together from its three parts. */
final class CorrelationSummation {
    /** A correlation is split where its connected part takes less than this share of the whole's effort. */
    private static final double PAYING_EFFORT = 0.6;

    /** The same in a map. There many share the factors, and what is left of each has a smaller tail than its whole. */
    private static final double PAYING_EFFORT_IN_MAP = 1.1;

    /** The correlations from which a list counts as a map. */
    private static final int MAP_SIZE = 8;

    /** The least and the most of the goal that a connected part gets. The factors get the rest. */
    private static final double LEAST_SHARE = 0.12;

    private static final double MOST_SHARE = 0.78;

    /** The trial that finds how large the factors are. */
    private static final int TRIAL_ORDER = 4;

    private static final int TRIAL_SAMPLES = 4096;

    /** The most of a factor's norm that the orders above the trial's are taken to add. */
    private static final double UNSEEN_SHARE = 0.05;

    private final SeriesContext context;
    private final List<Correlation> split;
    private final Goal goal;

    private CorrelationSummation(SeriesContext context, List<Correlation> split, Goal goal) {
        this.context = context;
        this.split = split;
        this.goal = goal;
    }

    /** The estimates of the first {@code asked} observables, in the order of {@link Summation#solve}. */
    static List<Estimate> solve(
            SeriesContext context,
            int asked,
            List<Correlation> correlations,
            Campaign campaign,
            Goal goal,
            ReachForecast forecast) {
        double paying = correlations.size() < MAP_SIZE ? PAYING_EFFORT : PAYING_EFFORT_IN_MAP;
        List<Correlation> split = correlations.stream()
                .filter(parts -> relativeEffort(context, parts) < paying)
                .toList();
        CorrelationSummation summation = new CorrelationSummation(context, split, goal);
        Summation.Results results = Summation.solve(context, campaign, summation.goals(asked, campaign), forecast);
        Map<Integer, Correlation> byWhole =
                split.stream().collect(Collectors.toMap(Correlation::whole, parts -> parts));
        List<Estimate> ordered = new ArrayList<>();
        for (double coupling : context.couplings()) {
            for (double time : context.settings().times()) {
                IntFunction<Estimate> sampled = o -> Optional.ofNullable(byWhole.get(o))
                        .map(parts -> summation.joined(
                                parts, part -> context.imaged(part, index -> results.of(index, coupling, time))))
                        .orElseGet(() -> results.of(o, coupling, time));
                for (int o = 0; o < asked; o++) ordered.add(context.imaged(o, sampled));
            }
        }
        return ordered;
    }

    private static double relativeEffort(SeriesContext context, Correlation parts) {
        double connected = context.estimator().effort(parts.connected());
        return Double.isInfinite(connected)
                ? connected
                : connected / context.estimator().effort(parts.whole());
    }

    /** By observable that is sampled, the goal at each time. */
    private Map<Integer, DoubleFunction<Goal>> goals(int asked, Campaign campaign) {
        Map<Integer, DoubleFunction<Goal>> goals = new TreeMap<>();
        for (int o = 0; o < asked; o++) if (context.isSampled(o)) goals.put(o, _ -> goal);
        if (split.isEmpty()) return goals;
        Map<Integer, Map<Double, Estimate>> rough = roughFactors(campaign);
        int[] uses = new int[context.observables().size()];
        for (Correlation parts : split) {
            uses[sampled(parts.firstIndex())]++;
            uses[sampled(parts.secondIndex())]++;
        }
        Map<Integer, Map<Double, Double>> shares = new HashMap<>();
        for (Correlation parts : split) {
            double connected = Math.clamp(Math.sqrt(relativeEffort(context, parts)), LEAST_SHARE, MOST_SHARE);
            goals.remove(parts.whole());
            goals.put(parts.connected(), _ -> goal.times(connected));
            // The work goes as the inverse square of a share, so a factor that many use is best given less, by the cube
            // root.
            double odds = Math.cbrt((double) uses[sampled(parts.secondIndex())] / uses[sampled(parts.firstIndex())]);
            ask(
                    shares,
                    parts.firstIndex(),
                    (1 - connected) * odds / (1 + odds),
                    parts.secondIndex(),
                    parts.beta(),
                    rough);
            ask(shares, parts.secondIndex(), (1 - connected) / (1 + odds), parts.firstIndex(), parts.alpha(), rough);
        }
        shares.forEach((factor, byTime) -> {
            double most = factor < asked ? 1 : Double.POSITIVE_INFINITY;
            goals.put(factor, time -> goal.times(Math.min(most, Objects.requireNonNull(byTime.get(time)))));
        });
        return goals;
    }

    private int sampled(int observable) {
        return context.images().get(observable).sampled();
    }

    /** A factor's error counts by the size of its partner. */
    private void ask(
            Map<Integer, Map<Double, Double>> shares,
            int factor,
            double share,
            int partner,
            double offset,
            Map<Integer, Map<Double, Estimate>> rough) {
        Map<Double, Double> byTime = shares.computeIfAbsent(sampled(factor), _ -> new HashMap<>());
        double norm = context.observables().get(partner).norm();
        for (double time : context.settings().times()) {
            Estimate known = context.imaged(
                    partner,
                    index -> Objects.requireNonNull(
                            Objects.requireNonNull(rough.get(index)).get(time)));
            double size = Math.abs(known.value() + offset)
                    + known.statistical()
                    + Math.min(known.truncation(), UNSEEN_SHARE * norm)
                    + Math.sqrt(goal.error());
            byTime.merge(time, share / size, Math::min);
        }
    }

    /** Order 0 at each time, with the correction at the furthest time as its error. The samples stay out of the ledger. */
    private Map<Integer, Map<Double, Estimate>> roughFactors(Campaign campaign) {
        List<Double> times = context.settings().times();
        double furthest = Span.of(times).furthest();
        Map<Integer, DoubleFunction<Goal>> factors = new TreeMap<>();
        for (Correlation parts : split)
            for (int factor : List.of(parts.firstIndex(), parts.secondIndex())) factors.put(sampled(factor), _ -> goal);
        SeriesContext trial = context.trial(
                context.settings()
                        .withTimes(List.of(furthest))
                        .withOrder(TRIAL_ORDER)
                        .withSamples(TRIAL_SAMPLES),
                context.deadline());
        Summation.Results results = Summation.solve(
                trial,
                campaign.trial(trial, new Progress(Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY)),
                factors,
                ReachForecast.idle());
        Map<Integer, Map<Double, Estimate>> rough = new HashMap<>();
        for (int factor : factors.keySet()) {
            Estimate last = results.of(factor, context.coupling(), furthest);
            double[] free =
                    context.estimator().free(factor, times, context.deadline()).orElseThrow();
            double correction = last.orders().stream()
                            .skip(1)
                            .mapToDouble(order -> Math.abs(order.value()))
                            .sum()
                    + last.statistical();
            Map<Double, Estimate> byTime = new HashMap<>();
            for (int t = 0; t < free.length; t++)
                byTime.put(
                        times.get(t),
                        times.get(t) == furthest
                                ? last
                                : new Estimate(
                                        last.observable(),
                                        times.get(t),
                                        last.interaction(),
                                        free[t],
                                        correction,
                                        last.truncation(),
                                        "",
                                        List.of(),
                                        Optional.empty()));
            rough.put(factor, byTime);
        }
        return rough;
    }

    private Estimate joined(Correlation parts, IntFunction<Estimate> estimates) {
        MajoranaObservable whole = context.observables().get(parts.whole());
        Estimate connected = estimates.apply(parts.connected());
        Estimate a = estimates.apply(parts.firstIndex());
        Estimate b = estimates.apply(parts.secondIndex());
        double x = a.value() + parts.alpha();
        double y = b.value() + parts.beta();
        double constant = whole.constant() - parts.alpha() * parts.beta();
        // The factors may come from the same samples, so their noise adds as it is.
        double statistical =
                Math.hypot(connected.statistical(), Math.abs(y) * a.statistical() + Math.abs(x) * b.statistical());
        double truncation = connected.truncation()
                + Math.abs(y) * a.truncation()
                + Math.abs(x) * b.truncation()
                + a.error() * b.error();
        String reason = statistical / goal.averaging() + truncation <= goal.error()
                ? ""
                : Stream.of(connected, a, b)
                        .map(Estimate::reason)
                        .filter(why -> !why.isEmpty())
                        .findFirst()
                        .orElse(
                                "the factors of this correlation are larger than their first orders showed; ask for a smaller error");
        return new Estimate(
                whole.name(),
                a.time(),
                a.interaction(),
                connected.value() + x * y + constant,
                statistical,
                truncation,
                reason,
                orders(connected, shifted(a, parts.alpha()), shifted(b, parts.beta()), constant),
                Optional.empty());
    }

    private static List<Estimate.Order> shifted(Estimate factor, double offset) {
        return factor.orders().stream()
                .map(term -> term.order() > 0 ? term : new Estimate.Order(0, term.value() + offset, term.statistical()))
                .toList();
    }

    /** Up to the highest order of any part, which also takes the products beyond it. */
    private static List<Estimate.Order> orders(
            Estimate connected, List<Estimate.Order> a, List<Estimate.Order> b, double constant) {
        double[] values = new double[Math.max(connected.orders().size(), Math.max(a.size(), b.size()))];
        double[] noise = new double[values.length];
        for (Estimate.Order x : a) {
            for (Estimate.Order y : b) {
                int order = Math.min(x.order() + y.order(), values.length - 1);
                values[order] += x.value() * y.value();
                noise[order] += Math.abs(x.value()) * y.statistical() + Math.abs(y.value()) * x.statistical();
            }
        }
        for (Estimate.Order term : connected.orders()) {
            values[term.order()] += term.value();
            noise[term.order()] = Math.hypot(noise[term.order()], term.statistical());
        }
        return IntStream.range(0, values.length)
                .mapToObj(k -> new Estimate.Order(k, values[k] + (k == 0 ? constant : 0), noise[k]))
                .toList();
    }
}
