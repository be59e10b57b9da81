package dev.ettore.method.series;

import dev.ettore.lattice.drive.Span;
import dev.ettore.method.Estimates;
import dev.ettore.method.Goal;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.series.error.PartialSum;
import dev.ettore.numeric.ChebyshevGrid;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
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
    final int observable;
    private final List<Double> wanted;
    private final double start;
    private final double end;
    private final Goal goal;

    /** By position on the grid's interval. */
    private final Map<Double, SeriesPlan> plans = new LinkedHashMap<>();

    private ChebyshevGrid grid;
    private boolean tooRough;

    private Curve(SeriesContext context, int observable, List<Double> wanted, double start, int nodes, Goal goal) {
        this.context = context;
        this.observable = observable;
        this.wanted = wanted;
        this.start = start;
        this.goal = goal;
        end = Span.of(wanted).furthest();
        grid = new ChebyshevGrid(nodes, start == 0);
        addPlans();
    }

    /** A curve for these times, which have one sign and no kink between them, if it saves work. */
    static Optional<Curve> of(SeriesContext context, int observable, List<Double> wanted, Goal goal) {
        double end = Span.of(wanted).furthest();
        // From time 0 the correction starts at 0, unless it has a second time or a kink on the way.
        boolean fromZero = context.observables().get(observable).twoTime() == null
                && Math.abs(piece(end, context.estimator().kinks(observable))) == 1;
        double start = fromZero ? 0 : Collections.min(wanted, Comparator.comparingDouble(Math::abs));
        double density = NODES_PER_RADIAN * context.estimator().frequency() + context.strength();
        int nodes = (int) Math.ceil(density * Math.abs(end - start) + SPARE_NODES);
        Settings settings = context.settings();
        if (nodes > PAYING_SHARE * wanted.size()
                || settings.samples().isPresent()
                || settings.resummed()
                || context.estimator().isFree(observable)) return Optional.empty();
        return Optional.of(new Curve(context, observable, wanted, start, nodes, goal));
    }

    /** The number of the smooth piece that holds a time, counted outwards from 0 and with its sign. */
    static long piece(double time, List<Double> kinks) {
        long passed = kinks.stream()
                .filter(kink -> kink * time > 0 && Math.abs(kink) < Math.abs(time))
                .count();
        return (long) Math.signum(time) * (1 + passed);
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
        for (int j = 0; j < free.length; j++) plans.put(positions.get(j), new Node(times.get(j), free[j]));
    }

    private TermKey key() {
        return context.key(observable, end, 0);
    }

    private boolean abandoned() {
        return context.ledger().abandonedCurves().contains(key());
    }

    private void abandon() {
        context.ledger().abandonedCurves().add(key());
    }

    static List<SeriesPlan> plans(List<Curve> curves) {
        return curves.stream().flatMap(curve -> curve.plans.values().stream()).toList();
    }

    /** A node's plan, which stops once the curve is given up. */
    final class Node extends SeriesPlan {
        private Node(double time, double free) {
            super(context, observable, time, free, goal.times(NODE_SHARE));
        }

        @Override
        public void advance() {
            if (abandoned()) return;
            super.advance();
            if (remainingWork() > PATIENCE) abandon();
        }
    }

    /** Judges the curve once its plans have ended, and returns whether it has new ones. */
    boolean refine() {
        if (context.deadline().passed() || abandoned()) return false;
        if (!plans.values().stream().allMatch(SeriesPlan::converged)) {
            // The single times will add to the last node's samples, so a resumed run must not judge the curve again.
            abandon();
            return false;
        }
        tooRough = context.couplings().stream()
                .anyMatch(coupling -> interpolant(coupling).roughness > ROUGH_SHARE * goal.error());
        if (!tooRough || grid.nodes() > PAYING_SHARE * wanted.size()) return false;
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

    /** By time, the results at one coupling, given order 0. A time that has to be run on its own is left out. */
    Map<Double, Estimate> results(double coupling, double rate, DoubleUnaryOperator free) {
        boolean stopped = context.deadline().passed();
        if (abandoned() || (tooRough && !stopped)) return Map.of();
        Interpolant interpolant = interpolant(coupling);
        boolean checked = !tooRough && plans.values().stream().allMatch(SeriesPlan::converged);
        SeriesPlan worst = Collections.max(plans.values(), Comparator.comparingDouble(SeriesPlan::forecast));
        String reason = context.deadline().reason(worst.report(rate).whyLate());
        MajoranaObservable measured = context.observables().get(observable);
        Map<Double, Estimate> results = new HashMap<>();
        for (double time : wanted) {
            double position = (time - start) / (end - start);
            Estimate estimate =
                    interpolant.at(position, measured, time, coupling, free.applyAsDouble(time), context.coneError());
            if (checked && goal.isMetBy(estimate.statistical(), estimate.truncation())) results.put(time, estimate);
            else if (stopped) results.put(time, Estimates.withReason(estimate, reason));
        }
        return results;
    }
}
