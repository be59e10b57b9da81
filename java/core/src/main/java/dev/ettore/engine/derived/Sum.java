package dev.ettore.engine.derived;

import dev.ettore.method.Estimates;
import dev.ettore.problem.keys.Reasons;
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
    /** That of a term whose error cannot be trusted. */
    private String doubt = "";

    /** The size of the terms that are known, and the error of those that are not. */
    private double known;

    private double unknown;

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
        squares += weight * weight * term.statistical() * term.statistical();
        truncation += Math.abs(weight) * term.truncation();
        judge(term, Math.abs(weight));
        if (term.known()) known += Math.abs(weight * term.value());
        for (Estimate.Order order : term.orders())
            addOrder(order.order(), weight * order.value(), Math.abs(weight) * order.statistical());
        return this;
    }

    /** Products of orders beyond the highest of the sum so far are counted in that. */
    Sum addProduct(double weight, Estimate a, Estimate b) {
        if (independent) throw new IllegalStateException("the noise of a product adds as it is");
        value += weight * a.value() * b.value();
        added += Math.abs(weight) * (Math.abs(a.value()) * b.statistical() + Math.abs(b.value()) * a.statistical());
        truncation += Math.abs(weight)
                * (Math.abs(a.value()) * b.truncation() + Math.abs(b.value()) * a.truncation() + a.error() * b.error());
        judge(a, Math.abs(weight) * (Math.abs(b.value()) + b.error()));
        judge(b, Math.abs(weight) * (Math.abs(a.value()) + a.error()));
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

    private void judge(Estimate term, double weight) {
        if (reason.isEmpty()) reason = term.reason();
        if (!term.known()) unknown += weight * term.error();
        else if (Estimates.isVoid(term)) doubt = term.reason();
    }

    /** It has no value where what is unknown could outweigh the rest. */
    private String reason(double target) {
        if (unknown > known) return Reasons.unknown(reason);
        if (!doubt.isEmpty() || error() <= target) return doubt;
        return reason.isEmpty() ? Reduction.PARTS_TOO_ROUGH : Reasons.cause(reason);
    }

    private void addOrder(int order, double term, double noise) {
        while (orders.size() <= order) orders.add(new double[2]);
        double[] sums = orders.get(order);
        sums[0] += term;
        sums[1] = independent ? Math.sqrt(sums[1] * sums[1] + noise * noise) : sums[1] + noise;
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
                reason(target),
                IntStream.range(0, orders.size())
                        .mapToObj(k -> new Estimate.Order(k, orders.get(k)[0], orders.get(k)[1]))
                        .toList(),
                Optional.empty());
    }
}
