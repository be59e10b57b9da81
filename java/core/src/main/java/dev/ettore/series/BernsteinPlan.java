package dev.ettore.series;

import dev.ettore.numeric.SchurKernel;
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
public final class BernsteinPlan implements Campaign.Plan {
    private static final int STEP = SchurKernel.LANES;

    private final SeriesSetting setting;
    private final int observable;
    private final double time;
    private final double free;
    private final double[] ranges;
    private final double remainder;
    private final double target;
    private final List<Cell> cells;
    private double error = Double.POSITIVE_INFINITY;

    /**
     * A plan through order {@code ranges.length - 1}.
     *
     * @param ranges bounds on the magnitude of one sample of each order
     * @param remainder a bound on the orders left out, and on any bias
     */
    public BernsteinPlan(
            SeriesSetting setting, int observable, double time, double[] ranges, double remainder, double target) {
        this.setting = setting;
        this.observable = observable;
        this.time = time;
        this.ranges = ranges;
        this.remainder = remainder;
        this.target = target;
        Optional<double[]> exact = setting.estimator().free(observable, List.of(time), setting.deadline());
        free = exact.map(values -> values[0])
                .orElse(setting.subjects().get(observable).constant());
        cells = IntStream.range(exact.isPresent() ? 1 : 0, ranges.length)
                .mapToObj(order -> setting.cell(observable, time, order))
                .toList();
    }

    private double halfWidth(Cell cell) {
        Tally tally = setting.ledger().tally(cell);
        double range = ranges[cell.order()];
        if (tally.done == 0) return range;
        double m = (double) tally.done / STEP;
        double logarithm =
                Math.log(4 * cells.size() * m * (m + 1) / setting.settings().delta());
        double n = (double) tally.samples();
        return Math.sqrt(2 * tally.variance() * logarithm / n) + 14 * range * logarithm / (3 * (n - 1));
    }

    private double statistical() {
        return cells.stream().mapToDouble(this::halfWidth).sum();
    }

    @Override
    public void advance() {
        error = statistical() + remainder;
        OptionalLong fixed = setting.settings().samples();
        double widest = cells.stream().mapToDouble(this::halfWidth).max().orElse(0);
        for (Cell cell : cells) {
            Tally tally = setting.ledger().tally(cell);
            if (fixed.isPresent() || tally.done == 0)
                tally.planned = Math.ceilDiv(fixed.orElse(1), Tally.REPLICATES * STEP) * STEP;
            else if (error > target && remainder < target && halfWidth(cell) > widest / 2)
                tally.planned = 2 * tally.done;
        }
    }

    @Override
    public List<Cell> cells() {
        return cells;
    }

    @Override
    public double error() {
        return error;
    }

    @Override
    public double outlook() {
        double spent = cells.stream()
                .mapToDouble(cell -> setting.ledger().tally(cell).samples()
                        * setting.estimator().cost(observable, cell.order()))
                .sum();
        return spent * Math.max(0, Math.pow((error - remainder) / (target - remainder), 2) - 2);
    }

    public Estimate estimate() {
        List<Estimate.Order> orders = new ArrayList<>();
        if (cells.size() < ranges.length) orders.add(new Estimate.Order(0, free, 0));
        for (Cell cell : cells) {
            Tally tally = setting.ledger().tally(cell);
            orders.add(new Estimate.Order(
                    cell.order(),
                    (cell.order() == 0 ? free : 0) + (tally.done == 0 ? 0 : tally.mean()),
                    halfWidth(cell)));
        }
        String reason = statistical() + remainder <= target
                ? ""
                : setting.deadline().passed()
                        ? setting.deadline().reason()
                        : "the proved error is above the target; raise order or samples, or leave them out";
        double value = orders.stream().mapToDouble(Estimate.Order::value).sum();
        return new Estimate(
                setting.subjects().get(observable).name(),
                time,
                setting.coupling(),
                value,
                statistical(),
                remainder,
                reason,
                orders,
                Optional.empty());
    }
}
