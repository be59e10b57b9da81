package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.contour.propagator.Propagator;
import dev.ettore.contour.propagator.TablePropagator;
import dev.ettore.contour.propagator.WavePropagator;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.kernel.RowKernel;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Arrays;

/**
 * A {@link FreeField} from rows of the propagator, in the basis that makes the state diagonal. Two rows z and z' give the
 * anticommutator {@code Σ z̄ z'} and the correlation {@code Σ weights z̄ z'} in one pass, as long as the light cone.
 */
public final class RowField implements FreeField {
    private final Propagator propagator;
    private final double[] weights;
    private final Spread spread;
    private final RowKernel kernel;
    private final int size;
    private final Waves waves;

    public RowField(Orbitals orbitals, Span span, Resources resources) {
        Backend backend = resources.backend();
        Deadline deadline = resources.deadline();
        waves = orbitals.waves();
        FreeDynamics dynamics = orbitals.dynamics();
        Propagator.requireWithinLimit(dynamics, span);
        if (!Propagator.isSpectral(dynamics, span))
            new MemoryLimit(resources.maxBytes()).require(TablePropagator.bytes(dynamics, span), "the propagator");
        kernel = backend.rows();
        size = dynamics.size();
        Spectrum spectrum = orbitals.state().spectrum(backend, deadline);
        double[][] basis = orbitals.isUncorrelated() ? null : spectrum.vectors;
        boolean isDriven = dynamics.constant().isEmpty();
        Spread ofSites = basis == null || isDriven
                ? null
                : Spread.of(orbitals, Propagator.of(dynamics, null, span, backend, deadline), span, deadline);
        propagator = Propagator.of(dynamics, basis, span, backend, deadline);
        weights = Arrays.copyOf(spectrum.values, propagator.length());
        for (int m = 0; m < size; m++) weights[m] *= orbitals.correlationScale();
        if (isDriven) spread = Spread.ofDriven(orbitals, worker(), span, deadline);
        else spread = ofSites != null ? ofSites : Spread.of(orbitals, propagator, span, deadline);
    }

    @Override
    public Worker worker() {
        Propagator rows = waves.count() == 0 ? propagator : new WavePropagator(propagator, size, waves, kernel);
        Propagator.Batch narrow = rows.batch(1);
        Propagator.Batch wide = rows.batch(LANES);
        return (count, width) -> new Rows(width == 1 ? narrow : wide, count, width);
    }

    @Override
    public double legCost() {
        return propagator.rowCost();
    }

    /** Six operations for each orbital, and a chosen overhead. */
    @Override
    public double pairCost() {
        return 6.0 * size + 200;
    }

    @Override
    public Spread spread() {
        return spread;
    }

    private final class Rows implements Legs {
        private final Propagator.Batch source;
        private final int width;
        private final double[][] rows;
        private final double[] single = new double[RowKernel.CONTRACTION];

        Rows(Propagator.Batch source, int count, int width) {
            this.source = source;
            this.width = width;
            rows = new double[count][2 * weights.length * width];
        }

        @Override
        public void load(double[] times, int[][] orbitals) {
            source.seek(times);
            for (int leg = 0; leg < rows.length; leg++) source.rows(orbitals[leg], rows[leg]);
        }

        @Override
        public void contract(int leg, Legs later, int laterLeg, double[] out) {
            double[] other = ((Rows) later).rows[laterLeg];
            if (width == LANES) {
                kernel.contractLanes(rows[leg], other, weights, weights.length, out);
                return;
            }
            kernel.contract(rows[leg], other, weights, weights.length, single);
            for (int part = 0; part < 4; part++) kernel.fillLanes(single[part], out, part * LANES);
        }
    }
}
