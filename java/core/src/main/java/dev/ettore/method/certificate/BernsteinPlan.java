package dev.ettore.method.certificate;

import dev.ettore.method.sampling.Tally;
import dev.ettore.method.sampling.TermKey;
import dev.ettore.method.series.Scheduler;
import dev.ettore.method.series.SeriesContext;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * Samples one observable and time until a proved half-width reaches the target.
 *
 * <p>Each order's mean gets the empirical Bernstein bound of Maurer and Pontil (2009), for independent samples of
 * known range. The m-th possible sample count takes the share {@code 1/(m(m + 1))} of the failure probability, so the
 * bound holds wherever the run stops.
 */
public final class BernsteinPlan implements Scheduler.Plan {
    private static final int STEP = Lanes.LANES;

    private final SeriesContext context;
    private final int observable;
    private final double time;
    private final double free;
    private final double[] ranges;
    private final double remainder;
    private final double target;
    private final List<TermKey> keys;
    private double error = Double.POSITIVE_INFINITY;

    /**
     * A plan through order {@code ranges.length - 1}.
     *
     * @param ranges bounds on the magnitude of one sample of each order
     * @param remainder a bound on the orders left out, and on any bias
     */
    BernsteinPlan(SeriesContext context, int observable, double time, double[] ranges, double remainder) {
        this.context = context;
        this.observable = observable;
        this.time = time;
        this.ranges = ranges;
        this.remainder = remainder;
        target = context.settings().error();
        Optional<double[]> exact = context.estimator().free(observable, List.of(time), context.deadline());
        free = exact.map(values -> values[0])
                .orElse(context.observables().get(observable).constant());
        keys = IntStream.range(exact.isPresent() ? 1 : 0, ranges.length)
                .mapToObj(order -> context.key(observable, time, order))
                .toList();
    }

    private double halfWidth(TermKey key) {
        Tally tally = context.ledger().tally(key);
        double range = ranges[key.order()];
        if (tally.done == 0) return range;
        double m = (double) tally.done / STEP;
        double logarithm =
                Math.log(4 * keys.size() * m * (m + 1) / context.settings().delta());
        double n = (double) tally.samples();
        return Math.sqrt(2 * tally.variance() * logarithm / n) + 14 * range * logarithm / (3 * (n - 1));
    }

    private double statistical() {
        return keys.stream().mapToDouble(this::halfWidth).sum();
    }

    @Override
    public void advance() {
        error = statistical() + remainder;
        OptionalLong fixed = context.settings().samples();
        double widest = keys.stream().mapToDouble(this::halfWidth).max().orElse(0);
        for (TermKey key : keys) {
            Tally tally = context.ledger().tally(key);
            if (fixed.isPresent() || tally.done == 0)
                tally.planned = Math.ceilDiv(fixed.orElse(1), Tally.REPLICATES * STEP) * STEP;
            else if (error > target && remainder < target && halfWidth(key) > widest / 2)
                tally.planned = 2 * tally.done;
        }
    }

    @Override
    public List<TermKey> keys() {
        return keys;
    }

    @Override
    public double error() {
        return error;
    }

    @Override
    public double remainingWork() {
        double spent = keys.stream()
                .mapToDouble(key -> context.ledger().tally(key).samples()
                        * context.estimator().cost(observable, key.order()))
                .sum();
        return spent * Math.max(0, Math.pow((error - remainder) / (target - remainder), 2) - 2);
    }

    public Estimate estimate() {
        List<Estimate.Order> orders = new ArrayList<>();
        if (keys.size() < ranges.length) orders.add(new Estimate.Order(0, free, 0));
        for (TermKey key : keys) {
            Tally tally = context.ledger().tally(key);
            orders.add(new Estimate.Order(
                    key.order(), (key.order() == 0 ? free : 0) + (tally.done == 0 ? 0 : tally.mean()), halfWidth(key)));
        }
        String reason = "the proved error is above the target; raise order or samples, or leave them out";
        if (context.deadline().passed()) reason = context.deadline().reason();
        if (statistical() + remainder <= target) reason = "";
        double value = orders.stream().mapToDouble(Estimate.Order::value).sum();
        return new Estimate(
                context.observables().get(observable).name(),
                time,
                context.coupling(),
                value,
                statistical(),
                remainder,
                reason,
                orders,
                Optional.empty());
    }
}
