package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;
import static dev.ettore.numeric.kernel.PolynomialKernel.SURFACE;

import dev.ettore.lattice.hamiltonian.Translations;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;

/**
 * The contractions of x at s with the dressed leg {@code φ_y = Σ_z A(s')_yz c_z} at a later s', as polynomials on
 * patches of both times. Here {@code A(s') = U(t − s')† A U(t − s')} is a one-body observable at the time t, taken back
 * to s'. It must have the translations of the orbitals.
 */
public final class DressedTables {
    /** The operations that building one surface takes, with its share of the evolutions. Timed on square lattices. */
    private static final double SURFACE_COST = 12_000;

    private static final double DRIVEN_FACTOR = 3;

    final Translations translations;
    final PatchGrid grid;

    /** The floats of one pair. */
    final int length;

    /** By pair, and then by patch as in {@link ContractionTables}. */
    final float[] anticommutators;

    final float[] correlations;

    public static DressedTables of(
            Orbitals orbitals, Hermitian observable, double time, BlockKernel kernel, Deadline deadline) {
        return orbitals.dynamics() instanceof DrivenDynamics driven
                ? new DressedTables(orbitals, observable, new DrivenPatches(driven, time, deadline), kernel, deadline)
                : new DressedTables(orbitals, observable, time, kernel, deadline);
    }

    /** The later leg goes out to the observable's time, where the patches end, and comes back. */
    private DressedTables(
            Orbitals orbitals, Hermitian observable, DrivenPatches patches, BlockKernel kernel, Deadline deadline) {
        translations = orbitals.translations();
        DrivenTables tables = new DrivenTables(orbitals, patches, translations.classes());
        grid = patches;
        length = tables.length;
        anticommutators = tables.anticommutators;
        correlations = tables.correlations;
        DrivenPatches.Mover mover = patches.new Mover(kernel, deadline);
        double[] block = tables.newBlock();
        double[] dressed = tables.newBlock();
        for (int row = 0; row < translations.classes(); row++) {
            for (int laterPatch = 0; laterPatch < patches.count(); laterPatch++) {
                mover.pullBack(tables.leg(row), laterPatch, block);
                for (int patch = laterPatch; patch < patches.count(); patch++) mover.cross(block, patch, true);
                observable.apply(1, 0, block, dressed, kernel);
                for (int patch = patches.count() - 1; patch >= laterPatch; patch--) mover.cross(dressed, patch, false);
                tables.fill(row, laterPatch, dressed, mover, kernel);
            }
        }
    }

    private DressedTables(Orbitals orbitals, Hermitian observable, double time, BlockKernel kernel, Deadline deadline) {
        Hermitian h = orbitals.dynamics().constant().orElseThrow();
        translations = orbitals.translations();
        int size = h.size();
        int patches = Patches.count(h.radius() * Math.abs(time));
        double width = Math.abs(time) / patches;
        grid = new PatchGrid.Even(patches, time);
        length = Patches.surfacesBefore(patches) * SURFACE;
        anticommutators = new float[translations.classes() * size * length];
        correlations = new float[anticommutators.length];
        Patches later = new Patches(h, width, kernel, deadline);
        Patches earlier = new Patches(h, width, kernel, deadline);
        double sign = Math.signum(time);
        double[] start = new double[size * STRIDE];
        double[] powers = new double[start.length];
        double[] dressed = new double[start.length];
        for (int group = 0; group < translations.classes(); group += VECTORS) {
            int first = group;
            int rows = Math.min(VECTORS, translations.classes() - first);
            Arrays.fill(start, 0);
            for (int v = 0; v < rows; v++) start[translations.representative(first + v) * STRIDE + v] = 1;
            // The conjugate of a row is e^{−ihs} e^{iht} A e^{ihs'} e^{−iht} y, with D after the first factor for the
            // correlation.
            later.evolve(start, -sign, patches);
            later.expand(start, sign, patches, (patch, coefficients) -> {
                for (int v = 0; v < rows; v++) {
                    int row = (first + v) * size * length;
                    Patches.gather(coefficients, v, powers);
                    observable.apply(1, 0, powers, dressed, kernel);
                    earlier.evolve(dressed, sign, patches);
                    earlier.storeSurfaces(dressed, -sign, patch, anticommutators, row, length);
                    orbitals.state().apply(orbitals.correlationScale(), 0, dressed, powers, kernel);
                    earlier.storeSurfaces(powers, -sign, patch, correlations, row, length);
                }
            });
        }
    }

    private static double surfaces(Orbitals orbitals, double time) {
        double patches = PatchGrid.of(orbitals.dynamics(), time).count();
        return patches * (patches + 1) * orbitals.translations().classes() * orbitals.size();
    }

    public static double bytes(Orbitals orbitals, double time) {
        return surfaces(orbitals, time) * SURFACE * Float.BYTES;
    }

    /** The operations that building them takes. */
    public static double cost(Orbitals orbitals, double time) {
        return surfaces(orbitals, time)
                * SURFACE_COST
                * (orbitals.dynamics().constant().isPresent() ? 1 : DRIVEN_FACTOR);
    }
}
