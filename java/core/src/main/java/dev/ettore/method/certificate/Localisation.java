package dev.ettore.method.certificate;

import dev.ettore.lattice.hamiltonian.Geometry;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import java.util.OptionalDouble;

/**
 * What the eigenvectors say of the propagator at all times, through {@code |R_ab(t)| ≤ Σ_m |V_am| |V_bm|}.
 *
 * @param columnNorm a bound on L(t) for every t
 * @param length the decay length of that envelope, by least squares, if it falls a thousandfold within the lattice
 */
record Localisation(double columnNorm, OptionalDouble length) {
    /** Past this, the eigenvectors take too long, and unitarity alone gives the bound. */
    private static final int MAX_MAJORANAS = 2048;
    /** The decay is fitted from so many Majoranas, to envelopes that are above rounding. */
    private static final int SOURCES = 32;

    private static final double FAINTEST = 1e-10;

    static Localisation measure(Hermitian free, Geometry geometry, Backend backend, Deadline deadline) {
        int n = free.size();
        double unitarity = ColumnNorm.MARGIN * Math.sqrt(n);
        if (n > MAX_MAJORANAS) return new Localisation(unitarity, OptionalDouble.empty());
        double[][] vectors = free.spectrum(backend, deadline).vectors;
        double[][] sizes = new double[n][n];
        double[] totals = new double[n];
        for (int a = 0; a < n; a++) {
            for (int m = 0; m < n; m++) {
                sizes[a][m] = Math.hypot(vectors[a][m], vectors[a][n + m]);
                totals[m] += sizes[a][m];
            }
        }
        double envelope = 0;
        for (double[] row : sizes) envelope = Math.max(envelope, FreeEvolution.dot(row, totals, n));
        return new Localisation(Math.min(unitarity, ColumnNorm.MARGIN * envelope), decayLength(sizes, geometry));
    }

    private static OptionalDouble decayLength(double[][] sizes, Geometry geometry) {
        int n = sizes.length;
        double count = 0;
        double sumD = 0;
        double sumDD = 0;
        double sumY = 0;
        double sumDY = 0;
        int farthest = 0;
        for (int a = 0; a < n; a += Math.max(1, n / SOURCES)) {
            for (int b = 0; b < n; b++) {
                double envelope = FreeEvolution.dot(sizes[a], sizes[b], n);
                int d = geometry.distance(a / 2, b / 2);
                if (envelope < FAINTEST) continue;
                farthest = Math.max(farthest, d);
                count++;
                sumD += d;
                sumDD += (double) d * d;
                sumY += Math.log(envelope);
                sumDY += d * Math.log(envelope);
            }
        }
        double slope = (count * sumDY - sumD * sumY) / (count * sumDD - sumD * sumD);
        return slope * farthest < Math.log(1e-3) ? OptionalDouble.of(-1 / slope) : OptionalDouble.empty();
    }
}
