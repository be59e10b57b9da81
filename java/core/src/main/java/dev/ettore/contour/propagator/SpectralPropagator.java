package dev.ettore.contour.propagator;

import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.kernel.OrbitalKernel;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;

/** Rows as {@code Σ_m V_xm e^{−iε_m s} (V†W)_m}, at a cost that does not depend on s. */
public final class SpectralPropagator extends Propagator {
    /** Overlaps below this are skipped, which is most of them where the orbitals are localised. */
    static final double NEGLIGIBLE = 1e-10;

    /** What that skips of 1,024 overlaps is at most 3.2e-9. The rest is left for rounding. */
    private static final double ROW_ERROR = 1e-8;

    /** Chosen: the multiplications that a sine and a cosine count as. */
    private static final double PHASE_COST = 20;

    private final RowKernel kernel;
    private final Spectrum spectrum;
    private final int size;
    private final double[][] rotated;
    private final SpectralLanes.Basis orbitals;
    private final OrbitalKernel orbitalKernel;

    SpectralPropagator(Hermitian h, double[][] basis, Backend backend, Deadline deadline) {
        super(backend.rows().padded(h.size()), h.size() * (0.5 * h.size() + PHASE_COST), ROW_ERROR);
        kernel = backend.rows();
        size = h.size();
        spectrum = h.spectrum(backend, deadline);
        rotated = new double[size][2 * n];
        for (int m = 0; m < size; m++) {
            deadline.check();
            for (int x = 0; x < size; x++)
                kernel.addScaled(spectrum.vectors[x][m], -spectrum.vectors[x][size + m], basis[x], rotated[m], n);
        }
        orbitals = new SpectralLanes.Basis(spectrum, rotated, n);
        orbitalKernel = backend.orbitals();
    }

    /** The time average of {@code |U_xy|²}, were no levels equal. It is never below 1/size of the largest value. */
    public double[][] meanWeights(Deadline deadline) {
        double[][] weights = new double[size][size];
        for (int x = 0; x < size; x++) {
            for (int m = 0; m < size; m++)
                weights[x][m] = spectrum.vectors[x][m] * spectrum.vectors[x][m]
                        + spectrum.vectors[x][size + m] * spectrum.vectors[x][size + m];
        }
        double[][] mean = new double[size][size];
        for (int x = 0; x < size; x++) {
            deadline.check();
            for (int y = 0; y < size; y++) mean[x][y] = FreeEvolution.dot(weights[x], weights[y], size);
        }
        return mean;
    }

    @Override
    public Batch batch(int width) {
        return width == 1 ? new CursorLanes(this, 1) : new SpectralLanes(orbitals, orbitalKernel);
    }

    @Override
    public Cursor cursor() {
        return new Cursor() {
            private final double[] cos = new double[size];
            private final double[] sin = new double[size];

            @Override
            public void seek(double time) {
                for (int m = 0; m < size; m++) {
                    // Reduced here, so that the library's own cost does not grow with the angle.
                    double turns = spectrum.values[m] * time / (2 * Math.PI);
                    double angle = 2 * Math.PI * (turns - Math.rint(turns));
                    cos[m] = Math.cos(angle);
                    sin[m] = -Math.sin(angle);
                }
            }

            @Override
            public void row(int x, double[] out) {
                Arrays.fill(out, 0, 2 * n, 0);
                double[] overlaps = spectrum.vectors[x];
                for (int m = 0; m < size; m++) {
                    double re = overlaps[m];
                    double im = overlaps[size + m];
                    if (Math.abs(re) + Math.abs(im) < NEGLIGIBLE) continue;
                    kernel.addScaled(re * cos[m] - im * sin[m], re * sin[m] + im * cos[m], rotated[m], out, n);
                }
            }
        };
    }
}
