package dev.ettore.contour.free;

import dev.ettore.contour.propagator.Propagator;
import dev.ettore.contour.propagator.SpectralPropagator;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;

/**
 * How far a particle gets: {@code |U_xy(Δ)|²} between places, averaged over bins of the time Δ. It only guides where vertices are drawn,
 * so its constants, which are all chosen, move the noise and not the mean.
 */
public final class Spread {
    private static final double BIN_PHASE = 0.5;
    static final int MAX_BINS = 16;
    private static final int WINDOWS = 4;
    private static final double WHOLE_SHARE = 0.02;
    private static final double MAX_ENTRIES = 3e7;

    /** By then a particle has crossed few orbitals many times over, and its mean over all time serves for every bin. */
    private static final double MAX_FOLLOWED_PHASE = 256;

    /** Adds {@code |U_yx(time)|²} for every x, where y represents a class of orbitals. */
    interface Weights {
        void add(int ofClass, double time, double[] sums);
    }

    /** By bin, class of the source and relative target. */
    public final double[][][] weights;

    public final double binWidth;

    /** On the places. */
    public final Translations translations;

    private Spread(
            Translations orbitals, int perPlace, Span span, int bins, int samples, Weights source, Deadline deadline) {
        translations = orbitals.on(orbitals.size() / perPlace);
        binWidth = Math.max(span.reach(), Double.MIN_NORMAL) / bins;
        weights = new double[bins][translations.classes()][translations.size()];
        double direction = span.latest() >= -span.earliest() ? 1 : -1;
        double[] sums = new double[orbitals.size()];
        for (int y = 0; y < orbitals.classes(); y++) {
            deadline.check();
            for (int bin = 0; bin < bins; bin++) {
                Arrays.fill(sums, 0);
                for (int sample = bin * samples; sample < (bin + 1) * samples; sample++)
                    source.add(y, direction * (sample + 0.75) * binWidth / samples, sums);
                for (int x = 0; x < sums.length; x++)
                    weights[bin][y / perPlace][x / perPlace] += sums[x] / (samples * perPlace);
            }
        }
        if (span.earliest() < 0) symmetrise();
    }

    static Spread of(
            Orbitals orbitals, Translations translations, Span span, int mostBins, Weights source, Deadline deadline) {
        double phase = orbitals.dynamics().frequency() * span.reach();
        int bins = bins(orbitals, translations, span, mostBins);
        // Enough times in a bin that the zeros of an oscillating amplitude are filled in.
        int samples = Math.max(2, (int) Math.ceil(2 * phase / bins));
        return new Spread(translations, orbitals.perPlace(), span, bins, samples, source, deadline);
    }

    private static int bins(Orbitals orbitals, Translations translations, Span span, int most) {
        double pairs =
                (double) translations.classes() * translations.size() / orbitals.perPlace() / orbitals.perPlace();
        return Math.clamp(
                (long) Math.ceil(orbitals.dynamics().frequency() * span.reach() / BIN_PHASE),
                1,
                Math.clamp((long) (MAX_ENTRIES / pairs), 1, most));
    }

    /** Over twice the span: out to the observable's time, and back. */
    public static Spread thereAndBack(Orbitals orbitals, Span span, Deadline deadline) {
        double[] wave = new double[2 * orbitals.size()];
        double[] reached = {Double.POSITIVE_INFINITY};
        Weights evolved = (ofClass, time, sums) -> {
            if (Math.abs(time) < Math.abs(reached[0])) {
                Arrays.fill(wave, 0);
                wave[orbitals.translations().representative(ofClass)] = 1;
                reached[0] = 0;
            }
            // Back from the furthest time, and then again, since a drive is known only within the span.
            for (int pass = 0; pass < 2; pass++) {
                double from = Math.clamp(Math.abs(reached[0]) / span.reach() - pass, 0, 1);
                double to = Math.clamp(Math.abs(time) / span.reach() - pass, 0, 1);
                orbitals.dynamics().evolve(wave, (1 - from) * span.furthest(), (from - to) * span.furthest(), deadline);
            }
            reached[0] = time;
            addSquares(wave, sums);
        };
        Span twice = new Span(2 * span.earliest(), 2 * span.latest());
        return of(orbitals, orbitals.translations(), twice, 2 * MAX_BINS, evolved, deadline);
    }

    /** Under a drive it matters when an interval starts, so several are taken, which between them cover all times. */
    static Spread ofDriven(Orbitals orbitals, FreeField.Worker worker, Span span, Deadline deadline) {
        Translations translations = orbitals.translations();
        FieldScan scan = new FieldScan(worker, 0, 1);
        Weights windows = (ofClass, interval, sums) -> {
            int y = translations.representative(ofClass);
            for (double end : new double[] {span.earliest(), span.latest()}) {
                if (end == 0) continue;
                double length = Math.copySign(Math.min(Math.abs(interval), Math.abs(end)), end);
                int count = Math.min(WINDOWS, (int) Math.ceil(end / length));
                for (int window = 0; window < count; window++) {
                    double start = Math.copySign((end - length) * window / Math.max(1, count - 1), end);
                    scan.add(start, y, start + length, 1.0 / count, sums);
                }
                // All of the time too, so that no short pulse is missed.
                scan.add(Math.copySign(0, end), y, end, WHOLE_SHARE * length / end, sums);
            }
        };
        int bins = bins(orbitals, translations, span, MAX_BINS);
        return new Spread(translations, orbitals.perPlace(), span, bins, 2, windows, deadline);
    }

    /** From a propagator in the basis of sites. */
    static Spread of(Orbitals orbitals, Propagator sites, Span span, Deadline deadline) {
        Translations none = Translations.none(orbitals.size());
        if (sites instanceof SpectralPropagator spectral
                && (orbitals.dynamics().frequency() * span.reach() > MAX_FOLLOWED_PHASE
                        || orbitals.size() > Propagator.FEW_ORBITALS)) {
            double[][] mean = spectral.meanWeights(deadline);
            Weights timeless = (y, _, sums) -> System.arraycopy(mean[y], 0, sums, 0, sums.length);
            return new Spread(none, orbitals.perPlace(), span, 1, 1, timeless, deadline);
        }
        double[] row = new double[2 * sites.length()];
        Propagator.Cursor cursor = sites.cursor();
        Weights rows = (y, time, sums) -> {
            cursor.seek(time);
            cursor.row(y, row);
            addSquares(row, sums);
        };
        return of(orbitals, none, span, MAX_BINS, rows, deadline);
    }

    private static void addSquares(double[] wave, double[] sums) {
        int n = wave.length / 2;
        for (int x = 0; x < sums.length; x++) sums[x] += wave[x] * wave[x] + wave[n + x] * wave[n + x];
    }

    /** Backwards in time the amplitudes are transposed, which matters in a magnetic field. */
    private void symmetrise() {
        for (double[][] bin : weights) {
            for (int y = 0; y < bin.length; y++) {
                for (int x = 0; x < bin[y].length; x++) {
                    int back = translations.relative(x, translations.representative(y));
                    bin[y][x] = (bin[y][x] + bin[translations.classOf(x)][back]) / 2;
                    bin[translations.classOf(x)][back] = bin[y][x];
                }
            }
        }
    }

    /** Adds the spread of another spin, so that a vertex can be reached through either. */
    public void include(Spread other) {
        for (int bin = 0; bin < weights.length; bin++) {
            double[][] theirs = other.weights[bin * other.weights.length / weights.length];
            for (int y = 0; y < weights[bin].length; y++) {
                int source = translations.representative(y);
                double[] row = theirs[other.translations.classOf(source)];
                for (int x = 0; x < row.length; x++)
                    weights[bin][y][x] = (weights[bin][y][x] + row[other.translations.relative(source, x)]) / 2;
            }
        }
    }
}
