package dev.ettore.method.series;

import dev.ettore.method.Estimates;
import dev.ettore.method.Goal;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.series.error.PartialSum;
import dev.ettore.numeric.ChebyshevGrid;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One observable at many times, from a few Chebyshev nodes: the interaction's correction is a smooth function of time, so
 * the samples of each node serve every time. Order 0 is still computed at each time itself.
 *
 * <p>The first nodes resolve the one-body frequencies. The correction also holds their sums, so the {@link Interpolant} is
 * checked at points between the nodes, and the nodes are doubled until it holds there. So the constants, which are chosen unless they
 * say otherwise, set the cost; the errors that come of them are held against exact answers by {@code ci/check-coverage}.
 */
final class Curve {
    /** Interpolation mixes the nodes' errors, so they aim a little lower. */
    private static final double NODE_SHARE = 0.93;

    /** The share of the goal past which the interpolation's own error calls for more nodes. */
    private static final double ROUGH_SHARE = 0.3;

    /** New nodes pay if they are at most this share of the times. */
    private static final double PAYING_SHARE = 0.6;

    /** Past this many operations, about a core-hour, the last node may never finish, and must not hold up the early times. */
    private static final double PATIENCE = 2e13;

    /** The first nodes. Fitted on Néel quenches in one and two dimensions, so that they mostly pass the checks at an error of 1e-4. */
    private static final double NODES_PER_RADIAN = 1.25;

    private static final double SPARE_NODES = 4.4;

    private static final int LEAST_CHECKS = 3;
    private static final int NODES_PER_CHECK = 8;

    /** The stretch of the curve that is checked, where the nodes lie widest apart, as a share of their numbers. */
    private static final double FIRST_CHECK = 0.35;

    private static final double LAST_CHECK = 0.7;

    private final SeriesContext context;
    private final int observable;
    private final double start;
    private final double end;
    private final int wanted;
    private final Goal goal;

    /** By position on the grid's interval. */
    private final Map<Double, SeriesPlan> plans = new LinkedHashMap<>();

    private ChebyshevGrid grid;
    private boolean tooRough;

    private Curve(SeriesContext context, int observable, double start, double end, int wanted, int nodes, Goal goal) {
        this.start = start;
        this.context = context;
        this.observable = observable;
        this.end = end;
        this.wanted = wanted;
        this.goal = goal;
        grid = new ChebyshevGrid(nodes, start == 0);
        addPlans();
    }

    /** A curve for these times, which have one sign and no kink between them, if it saves work. */
    static Optional<Curve> of(SeriesContext context, int observable, List<Double> wanted, Goal goal) {
        double end = wanted.stream().max(Comparator.comparingDouble(Math::abs)).orElse(0.0);
        // From time 0 the correction starts at 0, unless it has a second time or a kink on the way.
        boolean fromZero = context.observables().get(observable).twoTime() == null
                && context.estimator().kinks(observable).stream()
                        .noneMatch(kink -> kink * end > 0 && Math.abs(kink) < Math.abs(end));
        double start = fromZero
                ? 0
                : wanted.stream().min(Comparator.comparingDouble(Math::abs)).orElse(0.0);
        int nodes = (int) Math.ceil(
                (NODES_PER_RADIAN * context.estimator().frequency() + context.strength()) * Math.abs(end - start)
                        + SPARE_NODES);
        Settings settings = context.settings();
        if (nodes > PAYING_SHARE * wanted.size()
                || settings.samples().isPresent()
                || settings.resummed()
                || context.estimator().isFree(observable)) return Optional.empty();
        return Optional.of(new Curve(context, observable, start, end, wanted.size(), nodes, goal));
    }

    private List<Double> nodes() {
        return IntStream.rangeClosed(grid.first(), grid.nodes())
                .mapToObj(grid::position)
                .toList();
    }

    /** They are nodes of the next finer grid, so their samples are not lost on it. */
    private List<Double> checks() {
        int count = LEAST_CHECKS + grid.nodes() / NODES_PER_CHECK;
        ChebyshevGrid finer = grid.doubled();
        return IntStream.range(0, count)
                .map(i -> (int) (grid.nodes() * (FIRST_CHECK + (LAST_CHECK - FIRST_CHECK) * i / (count - 1))))
                .distinct()
                .mapToObj(before -> finer.position(2 * before + 1))
                .toList();
    }

    private void addPlans() {
        List<Double> positions = Stream.concat(nodes().stream(), checks().stream())
                .filter(position -> !plans.containsKey(position))
                .sorted()
                .toList();
        List<Double> times = positions.stream()
                .map(position -> position == 1 ? end : start + (end - start) * position)
                .toList();
        double[] free =
                context.estimator().free(observable, times, context.deadline()).orElseThrow();
        for (int j = 0; j < free.length; j++)
            plans.put(
                    positions.get(j),
                    new SeriesPlan(context, observable, times.get(j), free[j], goal.times(NODE_SHARE)));
    }

    private TermKey key() {
        return context.key(observable, end, 0);
    }

    private boolean abandoned() {
        return context.ledger().abandonedCurves().contains(key());
    }

    Collection<SeriesPlan> seriesPlans() {
        return plans.values();
    }

    List<Scheduler.Plan> plans() {
        return plans.values().stream().<Scheduler.Plan>map(Node::new).toList();
    }

    /** A node's plan, which stops once the curve is given up. */
    private final class Node implements Scheduler.Plan {
        private final SeriesPlan plan;

        Node(SeriesPlan plan) {
            this.plan = plan;
        }

        @Override
        public void advance() {
            if (abandoned()) return;
            plan.advance();
            if (plan.remainingWork() > PATIENCE)
                context.ledger().abandonedCurves().add(key());
        }

        @Override
        public List<TermKey> keys() {
            return plan.keys();
        }

        @Override
        public double error() {
            return plan.error();
        }

        @Override
        public double remainingWork() {
            return plan.remainingWork();
        }

        @Override
        public double forecast() {
            return plan.forecast();
        }
    }

    /** Judges the curve once its plans have ended, and returns whether it has new ones. */
    boolean refine() {
        if (context.deadline().passed() || abandoned()) return false;
        if (!plans.values().stream().allMatch(SeriesPlan::converged)) {
            // The single times will add to the last node's samples, so a resumed run must not judge the curve again.
            context.ledger().abandonedCurves().add(key());
            return false;
        }
        tooRough = context.couplings().stream()
                .anyMatch(coupling -> interpolant(coupling).roughness > ROUGH_SHARE * goal.error());
        if (!tooRough || grid.nodes() > PAYING_SHARE * wanted) return false;
        ChebyshevGrid coarse = grid;
        try {
            grid = coarse.doubled();
            addPlans();
            return true;
        } catch (CancellationException stopped) {
            grid = coarse;
            return false;
        }
    }

    private Interpolant interpolant(double coupling) {
        Function<Double, PartialSum> series =
                position -> Objects.requireNonNull(plans.get(position)).series(coupling);
        return new Interpolant(
                grid,
                nodes().stream().map(series).toList(),
                checks().stream().collect(Collectors.toMap(position -> position, series)));
    }

    /** The results at one coupling; nothing where a time has to be run on its own. */
    Results results(double coupling, double rate) {
        boolean stopped = context.deadline().passed();
        if (abandoned() || (tooRough && !stopped)) return (_, _) -> Optional.empty();
        Interpolant interpolant = interpolant(coupling);
        boolean checked = !tooRough && plans.values().stream().allMatch(SeriesPlan::converged);
        String reason = context.deadline()
                .reason(Collections.max(plans.values(), Comparator.comparingDouble(SeriesPlan::forecast))
                        .report(rate)
                        .whyLate());
        return (time, free) -> {
            Estimate estimate = interpolant.at(
                    (time - start) / (end - start),
                    context.observables().get(observable),
                    time,
                    coupling,
                    free,
                    context.coneError());
            if (checked && estimate.statistical() / goal.averaging() + estimate.truncation() <= goal.error())
                return Optional.of(estimate);
            return stopped ? Optional.of(Estimates.withReason(estimate, reason)) : Optional.empty();
        };
    }

    interface Results {
        Optional<Estimate> at(double time, double free);
    }
}
