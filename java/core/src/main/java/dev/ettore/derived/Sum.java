package dev.ettore.derived;

import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A weighted sum of estimates, with their errors and orders. */
final class Sum {
    private double value;
    private double added;
    private double squares;
    private double truncation;
    private String reason = "";
    private final List<double[]> orders = new ArrayList<>();

    /** Whether the noise of its terms is independent. Otherwise that adds as it is. */
    private final boolean independent;

    Sum(boolean independent) {
        this.independent = independent;
    }

    Sum add(double weight, Estimate term) {
        if (weight == 0) return this;
        value += weight * term.value();
        added += Math.abs(weight) * term.statistical();
        squares += Math.pow(weight * term.statistical(), 2);
        truncation += Math.abs(weight) * term.truncation();
        if (reason.isEmpty()) reason = term.reason();
        for (Estimate.Order order : term.orders())
            addOrder(order.order(), weight * order.value(), Math.abs(weight) * order.statistical());
        return this;
    }

    /** Products of orders beyond the highest of the sum so far are counted in that. */
    Sum addProduct(double weight, Estimate a, Estimate b) {
        value += weight * a.value() * b.value();
        added += Math.abs(weight) * (Math.abs(a.value()) * b.statistical() + Math.abs(b.value()) * a.statistical());
        truncation += Math.abs(weight)
                * (Math.abs(a.value()) * b.truncation() + Math.abs(b.value()) * a.truncation() + a.error() * b.error());
        if (reason.isEmpty()) reason = a.converged() ? b.reason() : a.reason();
        int highest = Math.max(orders.size(), 1) - 1;
        for (Estimate.Order x : a.orders())
            for (Estimate.Order y : b.orders())
                addOrder(
                        Math.min(x.order() + y.order(), highest),
                        weight * x.value() * y.value(),
                        Math.abs(weight)
                                * (Math.abs(x.value()) * y.statistical() + Math.abs(y.value()) * x.statistical()));
        return this;
    }

    private void addOrder(int order, double term, double noise) {
        while (orders.size() <= order) orders.add(new double[2]);
        double[] sums = orders.get(order);
        sums[0] += term;
        sums[1] = independent ? Math.hypot(sums[1], noise) : sums[1] + noise;
    }

    /** An error that no part has, with the reason to give if it is too large. */
    Sum addError(double error, double target, String why) {
        truncation += error;
        if (error > target / 2) reason = why;
        return this;
    }

    double value() {
        return value;
    }

    double error() {
        return statistical() + truncation;
    }

    private double statistical() {
        return independent ? Math.sqrt(squares) : added;
    }

    Estimate estimate(String name, Row row, double target) {
        return new Estimate(
                name,
                row.time(),
                row.coupling(),
                value + 0.0,
                statistical(),
                truncation,
                error() <= target ? "" : reason.isEmpty() ? Reduction.PARTS_TOO_ROUGH : reason,
                IntStream.range(0, orders.size())
                        .mapToObj(k -> new Estimate.Order(k, orders.get(k)[0], orders.get(k)[1]))
                        .toList(),
                Optional.empty());
    }
}
