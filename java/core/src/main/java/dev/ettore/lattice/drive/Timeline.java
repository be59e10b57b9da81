package dev.ettore.lattice.drive;

import dev.ettore.formula.Expression;
import dev.ettore.numeric.ChebyshevSeries;
import dev.ettore.numeric.pool.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Signals over the times of a run, as polynomials on common pieces. Time 0, and every jump and kink, is the edge of a piece. The
 * constants are chosen; {@code FormulaTest} checks the kinks, and {@code DrivenTest} the steps that the speeds give.
 */
public final class Timeline {
    /** The derivatives that a signal's speed is read from. */
    private static final int SPEED_DEGREES = 6;

    /** A signal is taken to jump or bend where its two sides part by this share of its peak. */
    private static final double KINK = 1e-7;

    /** A term of degree 12 below this share of the peak stays small in powers of the time. */
    private static final double FAINT_TERM = 1e-9;

    private final List<Signal> signals;
    private final List<Resolver.Piece> pieces;
    private final double[] starts;
    private final double[] peaks;
    private final double[] speeds;
    private final List<Double> kinks;

    /** @throws ProblemException if a signal is not finite at some time, or changes too fast */
    public Timeline(List<Signal> signals, Span span, Deadline deadline) {
        this.signals = signals;
        Resolver resolved = new Resolver(signals, span, deadline);
        pieces = resolved.pieces;
        starts = pieces.stream().mapToDouble(Resolver.Piece::from).toArray();
        peaks = new double[signals.size()];
        for (int s = 0; s < peaks.length; s++)
            for (int p = 0; p < starts.length; p++) peaks[s] = Math.max(peaks[s], peak(p, s));
        speeds = pieces.stream().mapToDouble(this::speed).toArray();
        kinks = IntStream.range(1, starts.length)
                .filter(p -> resolved.kinks.contains(starts[p]) || bendsAt(p))
                .mapToObj(p -> starts[p])
                .toList();
    }

    /** Refuses a signal that no timeline could hold. */
    public static void check(Signal signal, Span span) {
        var _ = new Resolver(List.of(signal), span, Deadline.none());
    }

    /** Whether it is a schedule of so many points that pieces may span several. */
    public static boolean isDense(Expression strength) {
        return strength.holds(part ->
                part instanceof Expression.Schedule schedule && schedule.times().size() >= Resolver.DENSE_POINTS);
    }

    /** The ω of the sine whose series falls as slowly as the slowest signal's. */
    private double speed(Resolver.Piece piece) {
        double half = (piece.to() - piece.from()) / 2;
        double speed = 0;
        for (int s = 0; s < peaks.length; s++) {
            double factor = 1;
            // A least-squares series need not fall, and a step too long for its last terms would lose digits.
            boolean isFit = piece.drifts()[s] > 0;
            for (int k = 2; k < piece.series()[s].length && (isFit || k <= SPEED_DEGREES); k++) {
                factor *= 2 * k;
                double share = Math.abs(piece.series()[s][k]) / peaks[s];
                if (share > (isFit ? FAINT_TERM : KINK))
                    speed = Math.max(speed, Math.pow(factor * share, 1.0 / k) / half);
            }
        }
        return speed;
    }

    /** Finds the kinks that fall exactly on a cut, which neither side sees as a switch. */
    private boolean bendsAt(int piece) {
        double unit = Math.min(to(piece) - from(piece), to(piece - 1) - from(piece - 1)) / 64;
        for (int s = 0; s < peaks.length; s++) {
            double[] before = Arrays.copyOf(powers(piece - 1, s, starts[piece], unit), 3);
            double[] after = Arrays.copyOf(powers(piece, s, starts[piece], unit), 3);
            for (int k = 0; k < before.length; k++) if (Math.abs(before[k] - after[k]) > KINK * peaks[s]) return true;
        }
        return false;
    }

    public List<Signal> signals() {
        return signals;
    }

    public int pieces() {
        return starts.length;
    }

    public double from(int piece) {
        return starts[piece];
    }

    public double to(int piece) {
        return pieces.get(piece).to();
    }

    /** The times at which a signal jumps or bends, in order. */
    public List<Double> kinks() {
        return kinks;
    }

    /** The fastest change of any signal, as an angular frequency. */
    public double speed() {
        return Arrays.stream(speeds).max().orElseThrow();
    }

    public double speed(int piece) {
        return speeds[piece];
    }

    /** About the largest magnitude of a signal. */
    public double peak(int signal) {
        return peaks[signal];
    }

    public double peak(int piece, int signal) {
        double[] series = pieces.get(piece).series()[signal];
        double peak = 0;
        for (int i = 0, steps = 2 * series.length; i <= steps; i++)
            peak = Math.max(peak, Math.abs(ChebyshevSeries.value(series, 2.0 * i / steps - 1)));
        return peak;
    }

    /** The mean of a signal over all the times. */
    public double mean(int signal) {
        double length = pieces.getLast().to() - starts[0];
        return length > 0
                ? integral(signal, starts[0], pieces.getLast().to()) / length
                : signals.get(signal).at(0);
    }

    public double integral(int signal, double from, double to) {
        double sum = 0;
        for (Step step : steps(from, to)) {
            double[] powers = powers(step.piece, signal, step.middle(), step.duration / 2);
            for (int k = 0; k < powers.length; k += 2) sum += step.duration * powers[k] / (k + 1);
        }
        return sum;
    }

    /**
     * An estimate of the integral of a signal's distance from its polynomials. Where they are {@link SmoothFit}s, it is what acts as that on a
     * system whose fastest frequency is this.
     */
    public double error(int signal, DoubleSupplier frequency) {
        double error = 0;
        double largestDrift = 0;
        double driftIntegral = 0;
        for (Resolver.Piece piece : pieces) {
            error += piece.errors()[signal];
            largestDrift = Math.max(largestDrift, piece.drifts()[signal]);
            driftIntegral += piece.drifts()[signal] * (piece.to() - piece.from());
        }
        return largestDrift == 0 ? error : error + largestDrift + frequency.getAsDouble() * driftIntegral;
    }

    /** The coefficients of the powers of u of a signal on one piece, where {@code t = origin + unit · u}. */
    public double[] powers(int piece, int signal, double origin, double unit) {
        double half = (to(piece) - from(piece)) / 2;
        double[] series = pieces.get(piece).series()[signal];
        if (series.length == 1) return series.clone();
        return ChebyshevSeries.chopped(
                ChebyshevSeries.powers(series, (origin - from(piece)) / half - 1, unit / half), 1e-14 * peaks[signal]);
    }

    /** A stretch of time within one piece. Its duration has a sign. */
    public record Step(int piece, double from, double duration) {
        public double to() {
            return from + duration;
        }

        public double middle() {
            return from + duration / 2;
        }

        public Step reversed() {
            return new Step(piece, to(), -duration);
        }

        /** One of so many equal parts. */
        public Step part(int index, int count) {
            return new Step(piece, from + duration * index / count, duration / count);
        }
    }

    /** The way from one time to another, with a step for each piece. */
    public List<Step> steps(double from, double to) {
        List<Step> steps = new ArrayList<>();
        double low = Math.min(from, to);
        double high = Math.max(from, to);
        int found = Arrays.binarySearch(starts, low + 0.0);
        for (int p = Math.max(0, found >= 0 ? found : -found - 2);
                p < starts.length && (steps.isEmpty() || starts[p] < high);
                p++) {
            // The outer pieces also take what rounding puts beyond them.
            double start = Math.max(low, p == 0 ? low : starts[p]);
            double end = Math.min(high, p + 1 == starts.length ? high : to(p));
            steps.add(to >= from ? new Step(p, start, end - start) : new Step(p, end, start - end));
        }
        steps.removeIf(step -> step.duration == 0);
        return to >= from ? steps : steps.reversed();
    }

    /** The same, with steps so short that the signals and a phase of this rate, by piece, together turn by at most {@code radians}. */
    public List<Step> steps(double from, double to, IntToDoubleFunction rate, double radians) {
        List<Step> parts = new ArrayList<>();
        for (Step step : steps(from, to)) {
            double phase = Math.abs(step.duration) * (rate.applyAsDouble(step.piece) + speeds[step.piece]);
            int count = (int) Math.max(1, Math.ceil(phase / radians));
            for (int i = 0; i < count; i++) parts.add(step.part(i, count));
        }
        return parts;
    }
}
