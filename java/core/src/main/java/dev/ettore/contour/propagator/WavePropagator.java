package dev.ettore.contour.propagator;

import dev.ettore.lattice.motion.Waves;
import dev.ettore.numeric.kernel.RowKernel;
import java.util.Arrays;

/** A propagator with a further row for each wave. Waves stand in observables alone, so each is summed once for a time. One thread. */
public final class WavePropagator extends Propagator {
    private final Propagator sites;
    private final int size;
    private final Waves waves;
    private final RowKernel kernel;
    private final double[] times;
    private final double[][] rows;

    public WavePropagator(Propagator sites, int size, Waves waves, RowKernel kernel) {
        super(sites.length(), sites.rowCost(), sites.rowError());
        this.sites = sites;
        this.size = size;
        this.waves = waves;
        this.kernel = kernel;
        times = new double[waves.count()];
        Arrays.fill(times, Double.NaN);
        rows = new double[waves.count()][2 * n];
    }

    @Override
    public Cursor cursor() {
        Cursor own = sites.cursor();
        return new Cursor() {
            private double now;

            @Override
            public void seek(double time) {
                now = time;
                own.seek(time);
            }

            @Override
            public void row(int x, double[] out) {
                if (x < size) {
                    own.row(x, out);
                    return;
                }
                double[] row = rows[x - size];
                if (times[x - size] != now) {
                    times[x - size] = now;
                    double[] wave = waves.amplitudes().apply(x - size);
                    Arrays.fill(row, 0);
                    for (int y = 0; y < size; y++) {
                        own.row(y, out);
                        kernel.addScaled(wave[y], -wave[size + y], out, row, n);
                    }
                }
                System.arraycopy(row, 0, out, 0, row.length);
            }
        };
    }
}
