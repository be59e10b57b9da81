package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.PolynomialKernel.SURFACE;

import dev.ettore.contour.free.ContractionTables.Form;
import dev.ettore.contour.free.ContractionTables.Layout;
import dev.ettore.lattice.motion.Patches;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;

/**
 * The contractions of x at s with the leg {@code φ_y = [c_y, O(t)] = Σ_z O(s')_yz c_z} at a later s'. Here O is a one-body observable, and
 * {@code O(s') = U(t, s')† O U(t, s')} is its matrix taken back to s'. It must have the translations of the orbitals.
 */
public final class DressedTables {
    /** The operations that building one surface takes, with its share of the evolutions. Timed on square lattices. */
    private static final double SURFACE_COST = 12_000;

    /** Chosen. Like that cost, it only decides whether the tables pay. */
    private static final double DRIVEN_FACTOR = 3;

    final ContractionTables tables;

    public DressedTables(Orbitals orbitals, Hermitian observable, double time, BlockKernel kernel, Deadline deadline) {
        tables = new ContractionTables(layout(orbitals, time, deadline));
        TableBuilder.of(tables, kernel, deadline).fillThrough(observable);
    }

    private static Layout layout(Orbitals orbitals, double time, Deadline deadline) {
        Patches patches = Patches.of(orbitals.dynamics(), time, deadline);
        return new Layout(
                orbitals, patches, Form.GENERAL, orbitals.translations().classes());
    }

    public static double bytes(Orbitals orbitals, double time) {
        return layout(orbitals, time, Deadline.none()).bytes();
    }

    /** The operations that building them takes. */
    public static double cost(Orbitals orbitals, double time) {
        double surfaces = bytes(orbitals, time) / (SURFACE * Float.BYTES);
        return surfaces * SURFACE_COST * (orbitals.dynamics().constant().isPresent() ? 1 : DRIVEN_FACTOR);
    }
}
