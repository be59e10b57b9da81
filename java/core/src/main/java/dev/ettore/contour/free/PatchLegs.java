package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.lattice.motion.Patches;
import java.util.Arrays;

/** Legs whose contractions are read from tables: by lane, their orbitals and their place on the {@link Patches}. */
abstract class PatchLegs implements FreeField.Legs {
    final int[][] orbitals;
    final double[] positions = new double[LANES];
    final float[] onPatch = new float[LANES];

    PatchLegs(int count) {
        orbitals = new int[count][LANES];
    }

    /** At width 1, every lane gets the same. */
    final void load(Patches patches, double[] times, int[][] given) {
        int last = times.length - 1;
        for (int lane = 0; lane < LANES; lane++) {
            positions[lane] = patches.position(times[lane & last]);
            onPatch[lane] = Patches.within(positions[lane]);
        }
        for (int leg = 0; leg < orbitals.length; leg++) {
            if (last == 0) Arrays.fill(orbitals[leg], given[leg][0]);
            else System.arraycopy(given[leg], 0, orbitals[leg], 0, LANES);
        }
    }

    /** The {@link PatchTable#surface} that holds this time and a later one. */
    final int surface(PatchLegs later, int lane) {
        int laterPatch = (int) later.positions[lane];
        return PatchTable.surface(laterPatch, Math.min((int) positions[lane], laterPatch));
    }
}
