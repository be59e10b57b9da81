package dev.ettore.free;

import dev.ettore.pool.Deadline;

/** How far a particle gets: {@code |U_xy(Δ)|²} between places, averaged over bins of the time Δ. */
public final class Spread {
    private static final double BIN_PHASE = 0.5;
    private static final int MAX_BINS = 16;
    private static final double MAX_ENTRIES = 3e7;

    /** By then a particle has crossed few orbitals many times over, and its mean over all time serves for every bin. */
    private static final double MAX_FOLLOWED_PHASE = 256;

    /** By bin, source and target. */
    public final double[][][] weights;

    public final double binWidth;

    /** From a propagator in the basis of sites, with {@code group} consecutive rows making one place. */
    Spread(FreeDynamics h, Propagator sites, Span span, int group, Deadline deadline) {
        int places = h.size() / group;
        double reach = Math.max(span.reach(), Double.MIN_NORMAL);
        int most = Math.clamp((long) (MAX_ENTRIES / ((double) places * places)), 1, MAX_BINS);
        boolean averaged = sites instanceof SpectralPropagator
                && (h.frequency() * reach > MAX_FOLLOWED_PHASE || h.size() > Propagator.FEW_ORBITALS);
        int bins = averaged ? 1 : Math.clamp((long) Math.ceil(h.frequency() * reach / BIN_PHASE), 1, most);
        binWidth = reach / bins;
        weights = new double[bins][places][places];
        if (averaged && sites instanceof SpectralPropagator spectral) {
            double[][] mean = spectral.meanWeights(deadline);
            for (int y = 0; y < h.size(); y++)
                for (int x = 0; x < h.size(); x++) weights[0][y / group][x / group] += mean[y][x] / group;
            return;
        }
        int n = sites.length();
        double[] row = new double[2 * n];
        Propagator.Cursor cursor = sites.cursor();
        double direction = span.latest() >= -span.earliest() ? 1 : -1;
        // Enough times in a bin that the zeros of an oscillating amplitude are filled in.
        int samples = Math.max(2, (int) Math.ceil(2 * h.frequency() * binWidth));
        for (int sample = 0; sample < bins * samples; sample++) {
            deadline.check();
            cursor.seek(direction * (sample + 0.75) * binWidth / samples);
            for (int y = 0; y < h.size(); y++) {
                cursor.row(y, row);
                double[] target = weights[sample / samples][y / group];
                for (int x = 0; x < h.size(); x++)
                    target[x / group] += (row[x] * row[x] + row[n + x] * row[n + x]) / (samples * group);
            }
        }
        if (direction < 0 || span.earliest() < 0) symmetrise();
    }

    /** Backwards in time the amplitudes are transposed, which matters in a magnetic field. */
    private void symmetrise() {
        for (double[][] bin : weights) {
            for (int y = 0; y < bin.length; y++) {
                for (int x = 0; x < y; x++) {
                    bin[y][x] = (bin[y][x] + bin[x][y]) / 2;
                    bin[x][y] = bin[y][x];
                }
            }
        }
    }

    /** Adds the spread of another spin, so that a vertex can be reached through either. */
    public void include(Spread other) {
        for (int bin = 0; bin < weights.length; bin++) {
            double[][] theirs = other.weights[bin * other.weights.length / weights.length];
            for (int y = 0; y < theirs.length; y++)
                for (int x = 0; x < theirs.length; x++) weights[bin][y][x] = (weights[bin][y][x] + theirs[y][x]) / 2;
        }
    }
}
