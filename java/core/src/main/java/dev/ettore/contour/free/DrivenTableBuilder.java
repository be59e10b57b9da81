package dev.ettore.contour.free;

import dev.ettore.lattice.motion.DrivenPatches;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;

/** A {@link TableBuilder} under a drive. A part is one row on one patch of s', and the longest go first. */
final class DrivenTableBuilder extends TableBuilder {
    private final int patches;
    private final DrivenPatches.Mover mover;

    /** The later leg at the start of its patch. Its vectors multiply the powers of the later time's u. */
    private final double[] leg = newBlock();

    private final double[] spare = newBlock();

    DrivenTableBuilder(ContractionTables tables, DrivenPatches driven, BlockKernel kernel, Deadline deadline) {
        super(tables, kernel);
        patches = driven.count();
        mover = driven.new Mover(kernel, deadline);
    }

    @Override
    void fill(int part) {
        int row = part % layout.rows();
        int laterPatch = patches - 1 - part / layout.rows();
        mover.pullBack(tables.wave(row), laterPatch, leg);
        store(row, laterPatch);
    }

    @Override
    void fillThrough(Hermitian observable) {
        for (int row = 0; row < layout.rows(); row++) {
            for (int laterPatch = 0; laterPatch < patches; laterPatch++) {
                mover.pullBack(tables.wave(row), laterPatch, spare);
                for (int patch = laterPatch; patch < patches; patch++) mover.cross(spare, patch, true);
                observable.apply(1, 0, spare, leg, kernel);
                for (int patch = patches - 1; patch >= laterPatch; patch--) mover.cross(leg, patch, false);
                store(row, laterPatch);
            }
        }
    }

    /** The leg gives A on its way back to time 0. There it meets the state, and gives C on its way out again. */
    private void store(int row, int laterPatch) {
        System.arraycopy(leg, 0, spare, 0, leg.length);
        mover.expand(spare, laterPatch, true);
        tables.anticommutators.storeSurfaces(mover.coefficients, row, laterPatch, laterPatch);
        for (int patch = laterPatch - 1; patch >= 0; patch--) {
            mover.expand(leg, patch, false);
            tables.anticommutators.storeSurfaces(mover.coefficients, row, laterPatch, patch);
        }
        weigh(leg, spare);
        for (int patch = 0; patch <= laterPatch; patch++) {
            mover.expand(spare, patch, true);
            tables.correlations.storeSurfaces(mover.coefficients, row, laterPatch, patch);
        }
    }
}
