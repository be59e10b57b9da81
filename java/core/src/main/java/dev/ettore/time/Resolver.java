package dev.ettore.time;

import dev.ettore.formula.Expression;
import dev.ettore.pool.Deadline;
import dev.ettore.problem.ProblemException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Cuts time into pieces on each of which every signal is a polynomial. */
final class Resolver {
    private static final int MAX_PIECES = 20_000;
    private static final int MAX_FITS = 500_000;

    /** Beside a signal's largest value. It is above the rounding of a phase at the limit of speed. */
    private static final double TOLERANCE = 3e-11;

    /** The narrowest piece, beside the longest time. */
    private static final double NARROWEST = 1e-11;

    /** By signal, a piece has its Chebyshev series and the integral of that series' error. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Piece(double from, double to, double[][] series, double[] errors) {}

    final List<Piece> pieces = new ArrayList<>();
    final NavigableSet<Double> kinks = new TreeSet<>();

    private final List<Signal> signals;
    private final Span span;
    private final double narrowest;
    private final double[] scales;
    private final Deadline deadline;
    private int fits;

    Resolver(List<Signal> signals, Span span, Deadline deadline) {
        this.signals = signals;
        this.span = span;
        this.deadline = deadline;
        narrowest = NARROWEST * span.reach();
        scales = new double[signals.size()];
        for (Signal signal : signals) addScheduledTimes(signal.expression);
        NavigableSet<Double> edges = new TreeSet<>(kinks);
        edges.addAll(List.of(span.earliest() + 0.0, 0.0, span.latest()));
        for (double edge : edges) for (Signal signal : signals) signal.at(edge);
        for (double edge : edges.headSet(edges.last())) resolve(edge, Objects.requireNonNull(edges.higher(edge)));
        if (pieces.isEmpty())
            pieces.add(new Piece(
                    0,
                    0,
                    signals.stream().map(signal -> new double[] {signal.at(0)}).toArray(double[][]::new),
                    scales));
    }

    private void addScheduledTimes(Expression expression) {
        if (expression instanceof Expression.Schedule schedule)
            schedule.times().stream()
                    .filter(time -> time > span.earliest() && time < span.latest())
                    .forEach(kinks::add);
        if (expression instanceof Expression.Call call) {
            addScheduledTimes(call.first());
            addScheduledTimes(call.second());
        }
    }

    private void resolve(double from, double to) {
        deadline.check();
        double[][] series = new double[signals.size()][];
        double[] errors = new double[series.length];
        for (int s = 0; s < series.length; s++) {
            Signal signal = signals.get(s);
            if (++fits > MAX_FITS || pieces.size() >= MAX_PIECES)
                throw new ProblemException(
                        signal.place,
                        String.format(
                                Locale.ROOT,
                                "the formula changes too fast near t = %.4g; the limit is %d smooth pieces, or about 5,000 periods",
                                from,
                                Math.min(MAX_PIECES, MAX_FITS / 2 / series.length)));
            Probe probe = new Probe(signal.expression, from, to);
            for (int j = 0; j < probe.values.length; j++) {
                if (!(Math.abs(probe.values[j]) <= 1e30)) throw signal.notFinite(probe.time(ChebyshevSeries.node(j)));
            }
            series[s] = ChebyshevSeries.through(probe.values);
            double cut = cut(s, probe, series[s], from, to);
            if (!Double.isNaN(cut)) {
                resolve(from, cut);
                resolve(cut, to);
                return;
            }
            if (!probe.isTame) requireBounded(signal, probe, from, to);
            // What is not resolved counts wholly as error.
            boolean resolved = probe.isTame && tail(series[s]) <= TOLERANCE * scales[s];
            double[] kept = resolved
                    ? ChebyshevSeries.chopped(series[s], TOLERANCE / 30 * scales[s])
                    : new double[] {series[s][0]};
            errors[s] = (to - from) * (ChebyshevSeries.size(series[s], kept.length) + tail(series[s]))
                    + slivers(signal, probe, kept, from, to);
            series[s] = kept;
        }
        pieces.add(new Piece(from, to, series, errors));
    }

    private static double tail(double[] series) {
        return ChebyshevSeries.size(series, series.length - 3);
    }

    /** Where the interval must be cut, or NaN. */
    private double cut(int signal, Probe probe, double[] series, double from, double to) {
        Predicate<Double> inside = time -> time > from + narrowest && time < to - narrowest;
        Optional<Double> switched = probe.switches.stream().filter(inside).findFirst();
        switched.ifPresent(kinks::add);
        if (switched.isPresent()) return switched.get();
        if (probe.isTame)
            scales[signal] = Math.max(
                    scales[signal],
                    Arrays.stream(probe.values).map(Math::abs).max().orElseThrow());
        // A switch that falls on an earlier cut is a kink all the same.
        for (double time : probe.switches) kinks.add(time - from < to - time ? from : to);
        boolean fine = probe.isTame
                && (tail(series) <= TOLERANCE * scales[signal]
                        || ChebyshevSeries.size(series, 1) * (to - from) <= narrowest * scales[signal]);
        if (fine || to - from <= 2 * narrowest) return Double.NaN;
        return probe.poles.stream().filter(inside).findFirst().orElse((from + to) / 2);
    }

    /** On the narrowest piece, a pole stands far above the values a little further off. */
    private void requireBounded(Signal signal, Probe probe, double from, double to) {
        double around = IntStream.rangeClosed(1, 8)
                .boxed()
                .flatMapToDouble(far -> DoubleStream.of(from - 256 * far * narrowest, to + 256 * far * narrowest))
                .map(time -> Math.abs(signal.at(Math.clamp(time, span.earliest(), span.latest()))))
                .max()
                .orElseThrow();
        if (Arrays.stream(probe.values).anyMatch(value -> Math.abs(value) > 3 * around + 1e-6))
            throw signal.notFinite(to);
    }

    /** The error between an end and a switch that was too near it to cut at. */
    private static double slivers(Signal signal, Probe probe, double[] series, double from, double to) {
        double error = 0;
        for (double time : probe.switches) {
            boolean early = time - from < to - time;
            double end = early ? from : to;
            error += Math.abs(
                    (time - end) * (signal.at((time + end) / 2) - ChebyshevSeries.value(series, early ? -1 : 1)));
        }
        return error;
    }
}
