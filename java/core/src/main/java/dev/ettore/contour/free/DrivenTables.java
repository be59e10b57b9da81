package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.PolynomialKernel.CURVE;
import static dev.ettore.numeric.kernel.PolynomialKernel.SURFACE;
import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.lattice.hamiltonian.Translations;
import dev.ettore.numeric.kernel.BlockKernel;

/**
 * The anticommutator and the correlation of x at s with a later leg at s', under a drive, as polynomials on patches of both times.
 * The conjugates of a row are {@code U(s, s') y} and {@code U(s, 0) D U(0, s') y}, which are waves in s.
 */
final class DrivenTables {
    /** The floats of one pair. */
    final int length;

    /** By row, x, and patch as in {@link ContractionTables}. A last pair holds zeros. */
    final float[] anticommutators;

    final float[] correlations;
    final DrivenPatches patches;

    private final Orbitals orbitals;

    DrivenTables(Orbitals orbitals, DrivenPatches patches, int rows) {
        this.orbitals = orbitals;
        this.patches = patches;
        length = Patches.surfacesBefore(patches.count()) * SURFACE;
        anticommutators = new float[(rows * orbitals.size() + 1) * length];
        correlations = new float[anticommutators.length];
    }

    static double bytes(Orbitals orbitals, DrivenPatches patches, int rows) {
        return (double) Float.BYTES * SURFACE * patches.count() * (patches.count() + 1) * rows * orbitals.size();
    }

    /** The wave of a row's later leg: that of a class of orbitals, and past those one of the {@link Waves}. */
    double[] leg(int row) {
        Translations translations = orbitals.translations();
        if (row >= translations.classes()) return orbitals.waves().amplitudes().apply(row - translations.classes());
        double[] wave = new double[2 * orbitals.size()];
        wave[translations.representative(row)] = 1;
        return wave;
    }

    /** Fills a row for one patch of s'. The block holds the later leg at the start of that patch, as a polynomial in s', and is used up. */
    void fill(int row, int laterPatch, double[] block, DrivenPatches.Mover mover, BlockKernel kernel) {
        double[] other = block.clone();
        mover.expand(other, laterPatch, true);
        store(mover, anticommutators, row, laterPatch, laterPatch);
        for (int patch = laterPatch - 1; patch >= 0; patch--) {
            mover.expand(block, patch, false);
            store(mover, anticommutators, row, laterPatch, patch);
        }
        orbitals.state().apply(orbitals.correlationScale(), 0, block, other, kernel);
        for (int patch = 0; patch <= laterPatch; patch++) {
            mover.expand(other, patch, true);
            store(mover, correlations, row, laterPatch, patch);
        }
    }

    private void store(DrivenPatches.Mover mover, float[] table, int row, int laterPatch, int patch) {
        int first = row * orbitals.size() * length + (Patches.surfacesBefore(laterPatch) + patch) * SURFACE;
        for (int power = 0; power < TERMS; power++)
            Patches.store(mover.coefficients, power, table, first + power * CURVE, length);
    }

    double[] newBlock() {
        return new double[orbitals.size() * STRIDE];
    }
}
