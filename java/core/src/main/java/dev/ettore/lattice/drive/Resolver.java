package dev.ettore.lattice.drive;

import dev.ettore.formula.Expression;
import dev.ettore.numeric.ChebyshevSeries;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.ProblemException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Cuts time into pieces on each of which every signal is a Chebyshev series. The constants are chosen, and {@code FormulaTest} and
 * {@code DenseInputTest} check them. What a piece leaves out is counted in its error.
 */
final class Resolver {
    private static final int MAX_PIECES = 20_000;
    private static final int MAX_FITS = 500_000;

    /** Beside a signal's largest value. It is above the rounding of a phase at the limit of speed. */
    private static final double TOLERANCE = 3e-11;

    /** Last terms that are this many times smaller still are dropped. */
    private static final double CHOP_MARGIN = 30;

    /** The narrowest piece, beside the longest time. */
    private static final double NARROWEST = 1e-11;

    /** From this many points in the span on, schedules are taken to sample a smooth curve, which one piece can hold across this many or more. */
    static final int DENSE_POINTS = 200;

    private static final int LEAST_MERGED_POINTS = 8;

    /** Beside a signal's largest value times the longest time: a drift of a {@link SmoothFit} that is not worth a cut. */
    private static final double FAINT_DRIFT = 1e-10;

    /** Rounding drifts 1.4 times less on half of the points, and a curve of too high a degree thousands of times less. */
    private static final double GAIN_BY_HALVING = 8;

    /** A pole stands so many times above the values that lie from 1 to 8 times so many of the narrowest pieces away. */
    private static final double POLE_HEIGHT = 3;

    private static final int POLE_DISTANCE = 256;

    /** By signal, a piece has its Chebyshev series, and either the integral of that series' error or a {@link SmoothFit#drift}. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Piece(double from, double to, double[][] series, double[] errors, double[] drifts) {}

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
        if (kinks.size() >= DENSE_POINTS
                && signals.stream().anyMatch(signal -> Timeline.isDense(signal.expression))
                && span.mostDrift() > 0) {
            for (int s = 0; s < scales.length; s++)
                for (double edge : edges)
                    scales[s] = Math.max(scales[s], Math.abs(signals.get(s).at(edge)));
            merge(List.copyOf(edges.headSet(0.0, true)));
            merge(List.copyOf(edges.tailSet(0.0, true)));
        } else resolveEach(List.copyOf(edges));
        if (pieces.isEmpty()) {
            double[][] constants = new double[scales.length][];
            Arrays.setAll(constants, s -> new double[] {signals.get(s).at(0)});
            pieces.add(new Piece(0, 0, constants, new double[scales.length], new double[scales.length]));
        }
    }

    private void addScheduledTimes(Expression expression) {
        if (expression instanceof Expression.Schedule schedule)
            for (double time : schedule.times()) if (time > span.earliest() && time < span.latest()) kinks.add(time);
        if (expression instanceof Expression.Call call) {
            addScheduledTimes(call.first());
            addScheduledTimes(call.second());
        }
    }

    private void resolveEach(List<Double> edges) {
        for (int i = 1; i < edges.size(); i++) resolve(edges.get(i - 1), edges.get(i));
    }

    /** Takes these points as one piece if every signal is smooth across them, and else each half on its own. */
    private void merge(List<Double> points) {
        deadline.check();
        if (points.size() < LEAST_MERGED_POINTS) {
            resolveEach(points);
            return;
        }
        List<Double> early = points.subList(0, points.size() / 2 + 1);
        List<SmoothFit> found = new ArrayList<>();
        for (int s = 0; s < signals.size() && found.size() == s; s++)
            smooth(s, points, early).ifPresent(found::add);
        if (found.size() < signals.size()) {
            merge(early);
            merge(points.subList(early.size() - 1, points.size()));
            return;
        }
        kinks.subSet(points.getFirst(), false, points.getLast(), false).clear();
        double[][] series = found.stream().map(fit -> fit.series).toArray(double[][]::new);
        double[] drifts = found.stream().mapToDouble(fit -> fit.drift).toArray();
        pieces.add(new Piece(points.getFirst(), points.getLast(), series, new double[series.length], drifts));
    }

    private Optional<SmoothFit> smooth(int s, List<Double> points, List<Double> half) {
        Signal signal = signals.get(s);
        Probe probe = new Probe(signal.expression, points.getFirst(), points.getLast());
        if (!probe.isTame || !probe.switches.isEmpty()) return Optional.empty();
        SmoothFit fit = new SmoothFit(signal, points);
        double unit = scales[s] * span.reach();

        return Optional.of(fit)
                .filter(_ -> fit.drift <= span.mostDrift() * unit
                        && (fit.drift <= FAINT_DRIFT * unit
                                || fit.drift <= GAIN_BY_HALVING * new SmoothFit(signal, half).drift));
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
                if (!(Math.abs(probe.values[j]) <= Signal.LARGEST))
                    throw signal.notFinite(probe.time(Probe.NODES.at(j)));
            }
            series[s] = Probe.NODES.through(probe.values);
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
                    ? ChebyshevSeries.chopped(series[s], TOLERANCE / CHOP_MARGIN * scales[s])
                    : new double[] {series[s][0]};
            errors[s] = (to - from) * (ChebyshevSeries.size(series[s], kept.length) + tail(series[s]))
                    + slivers(signal, probe, kept, from, to);
            series[s] = kept;
        }
        pieces.add(new Piece(from, to, series, errors, new double[errors.length]));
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
        if (probe.isTame) for (double value : probe.values) scales[signal] = Math.max(scales[signal], Math.abs(value));
        // A switch that falls on an earlier cut is a kink all the same.
        for (double time : probe.switches) kinks.add(time - from < to - time ? from : to);
        boolean fine = probe.isTame
                && (tail(series) <= TOLERANCE * scales[signal]
                        || ChebyshevSeries.size(series, 1) * (to - from) <= narrowest * scales[signal]);
        if (fine || to - from <= 2 * narrowest) return Double.NaN;
        return probe.poles.stream().filter(inside).findFirst().orElse((from + to) / 2);
    }

    private void requireBounded(Signal signal, Probe probe, double from, double to) {
        double around = 0;
        for (int far = 1; far <= 8; far++) {
            double distance = POLE_DISTANCE * far * narrowest;
            for (double time : List.of(from - distance, to + distance))
                around = Math.max(around, Math.abs(signal.at(Math.clamp(time, span.earliest(), span.latest()))));
        }
        for (double value : probe.values) if (Math.abs(value) > POLE_HEIGHT * around + 1e-6) throw signal.notFinite(to);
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
