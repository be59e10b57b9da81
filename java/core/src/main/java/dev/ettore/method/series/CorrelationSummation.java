package dev.ettore.method.series;

import dev.ettore.lattice.drive.Span;
import dev.ettore.method.Goal;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.problem.Settings;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A {@link Summation} in which each {@link Correlation} that gains by it is put together from its three parts. */
final class CorrelationSummation {
    // All chosen. They only share out the goal, and the joined error is checked against it afterwards.
    /** A correlation is split where its connected part takes less than this share of the whole's effort. */
    private static final double PAYING_EFFORT = 0.6;

    /** The same in a map. There many share the factors, and what is left of each has a smaller tail than its whole. */
    private static final double PAYING_EFFORT_IN_MAP = 1.1;

    /** The correlations from which a list counts as a map. */
    private static final int MAP_SIZE = 8;

    /** The least and the most of the goal that a connected part gets. The factors get the rest. */
    private static final double LEAST_SHARE = 0.12;

    private static final double MOST_SHARE = 0.78;

    /** The pilot run that finds how large the factors are. */
    private static final int PILOT_ORDER = 4;

    private static final int PILOT_SAMPLES = 4096;

    /** The most of a factor's norm that the orders above the pilot's are taken to add. */
    private static final double UNSEEN_SHARE = 0.05;

    private final SeriesContext context;
    private final Goal goal;

    /** The correlations that are split, by their index. */
    private final Map<Integer, Correlation> split = new TreeMap<>();

    /** By factor that is sampled: its pilot run, and its share of the goal at each time. */
    private final Map<Integer, Pilot> pilots = new HashMap<>();

    private final Map<Integer, Map<Double, Double>> shares = new HashMap<>();

    /** A factor at the furthest time, and its order 0 at each time. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Pilot(Estimate furthest, double[] free) {}

    private CorrelationSummation(SeriesContext context, Goal goal) {
        this.context = context;
        this.goal = goal;
        List<Correlation> correlations = context.system().correlations();
        double paying = correlations.size() < MAP_SIZE ? PAYING_EFFORT : PAYING_EFFORT_IN_MAP;
        for (Correlation parts : correlations) if (relativeEffort(parts) < paying) split.put(parts.whole(), parts);
    }

    /** The estimates of the first {@code asked} observables, by coupling, then time, then observable. */
    static List<Estimate> solve(Scheduler scheduler, int asked, Goal goal, ReachForecast forecast) {
        SeriesContext context = scheduler.context;
        CorrelationSummation joiner = new CorrelationSummation(context, goal);
        Summation sums = Summation.solve(scheduler, joiner.goals(asked, scheduler), forecast);
        List<Estimate> ordered = new ArrayList<>();
        for (double coupling : context.couplings()) {
            for (double time : context.settings().times()) {
                IntFunction<Estimate> summed = o -> sums.estimate(o, coupling, time);
                for (int o = 0; o < asked; o++) ordered.add(context.imaged(o, i -> joiner.estimate(i, summed)));
            }
        }
        return ordered;
    }

    private Estimate estimate(int observable, IntFunction<Estimate> summed) {
        Correlation parts = split.get(observable);
        return parts == null ? summed.apply(observable) : joined(parts, part -> context.imaged(part, summed));
    }

    private double relativeEffort(Correlation parts) {
        double connected = context.estimator().effort(parts.connected());
        if (Double.isInfinite(connected)) return connected;
        return connected / context.estimator().effort(parts.whole());
    }

    /** By observable that is sampled, the goal at each time. */
    private Map<Integer, DoubleFunction<Goal>> goals(int asked, Scheduler scheduler) {
        Map<Integer, DoubleFunction<Goal>> goals = new TreeMap<>();
        for (int o = 0; o < asked; o++) if (context.sampled(o) == o) goals.put(o, _ -> goal);
        if (split.isEmpty()) return goals;
        int[] uses = new int[context.observables().size()];
        for (Correlation parts : split.values()) {
            uses[context.sampled(parts.firstIndex())]++;
            uses[context.sampled(parts.secondIndex())]++;
        }
        runPilots(scheduler, uses);
        for (Correlation parts : split.values()) {
            double connected = Math.clamp(Math.sqrt(relativeEffort(parts)), LEAST_SHARE, MOST_SHARE);
            goals.remove(parts.whole());
            goals.put(parts.connected(), _ -> goal.times(connected));
            int first = context.sampled(parts.firstIndex());
            int second = context.sampled(parts.secondIndex());
            // Work goes as 1 / share², so a factor that many use is best given less, by the cube root.
            double odds = Math.cbrt((double) uses[second] / uses[first]);
            limit(first, (1 - connected) * odds / (1 + odds), parts.secondIndex(), parts.beta());
            limit(second, (1 - connected) / (1 + odds), parts.firstIndex(), parts.alpha());
        }
        shares.forEach((factor, byTime) -> {
            double most = factor < asked ? 1 : Double.POSITIVE_INFINITY;
            goals.put(factor, time -> goal.times(Math.min(most, Objects.requireNonNull(byTime.get(time)))));
        });
        return goals;
    }

    /** Of the factors that are in use. The samples stay out of the ledger. */
    private void runPilots(Scheduler scheduler, int[] uses) {
        List<Double> times = context.settings().times();
        double furthest = Span.of(times).furthest();
        Map<Integer, DoubleFunction<Goal>> factors = new TreeMap<>();
        for (int o = 0; o < uses.length; o++) if (uses[o] > 0) factors.put(o, _ -> goal);
        Settings pilot = context.settings()
                .withTimes(List.of(furthest))
                .withOrder(PILOT_ORDER)
                .withSamples(PILOT_SAMPLES);
        Progress unknown = new Progress(Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY);
        Summation sums =
                Summation.solve(scheduler.trial(pilot, context.deadline(), unknown), factors, ReachForecast.idle());
        for (int factor : factors.keySet()) {
            double[] free =
                    context.estimator().free(factor, times, context.deadline()).orElseThrow();
            pilots.put(factor, new Pilot(sums.estimate(factor, context.coupling(), furthest), free));
        }
    }

    /**
     * Holds a factor's error, times the size of {@code partner + offset}, to this share of the goal. Before the furthest
     * time the partner is taken as its order 0, with the pilot's whole correction as its error.
     */
    private void limit(int factor, double share, int partner, double offset) {
        SymmetryImage image = context.system().images().get(partner);
        Pilot pilot = Objects.requireNonNull(pilots.get(image.sampled()));
        Estimate last = pilot.furthest;
        double correction = last.orders().stream()
                .skip(1)
                .mapToDouble(term -> Math.abs(term.value()))
                .sum();
        MajoranaObservable observable = context.observables().get(partner);
        MajoranaObservable sampled = context.observables().get(image.sampled());
        double shift = observable.constant() - image.sign() * sampled.constant();
        Map<Double, Double> byTime = shares.computeIfAbsent(factor, _ -> new HashMap<>());
        for (int t = 0; t < pilot.free.length; t++) {
            double time = context.settings().times().get(t);
            boolean isLast = time == last.time();
            double size = Math.abs(shift + image.sign() * (isLast ? last.value() : pilot.free[t]) + offset)
                    + ((isLast ? 0 : correction) + last.statistical())
                    + Math.min(last.truncation(), UNSEEN_SHARE * observable.norm())
                    + Math.sqrt(goal.error());
            byTime.merge(time, share / size, Math::min);
        }
    }

    /** {@code ⟨(A + α)(B + β)⟩ = ⟨AB⟩_c + xy}, with {@code x = ⟨A⟩ + α} and {@code y = ⟨B⟩ + β}. */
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
        String reason = goal.isMetBy(statistical, truncation)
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

    /** The Cauchy product, up to the highest order of any part, which also takes the products beyond it. */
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
