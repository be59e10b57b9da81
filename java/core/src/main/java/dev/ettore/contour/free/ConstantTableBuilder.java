package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;
import static dev.ettore.numeric.kernel.PolynomialKernel.CURVE;

import dev.ettore.contour.free.ContractionTables.Form;
import dev.ettore.lattice.motion.Blocks;
import dev.ettore.lattice.motion.EvenPatches;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;

/** A {@link TableBuilder} for a constant h. A part is as many rows as a block has vectors. */
final class ConstantTableBuilder extends TableBuilder {
    private final int patches;
    private final EvenPatches.Mover later;
    private final EvenPatches.Mover earlier;
    private final double[] start = newBlock();

    /** The vectors of these two multiply the powers of the later time's u. */
    private final double[] leg = newBlock();

    private final double[] spare = newBlock();

    ConstantTableBuilder(ContractionTables tables, EvenPatches even, BlockKernel kernel, Deadline deadline) {
        super(tables, kernel);
        Hermitian h = layout.orbitals().dynamics().constant().orElseThrow();
        patches = even.count();
        later = even.new Mover(h, kernel, deadline);
        earlier = even.new Mover(h, kernel, deadline);
    }

    /** The conjugate of A is {@code e^{ih(s' − s)} y}, and that of C is {@code e^{−ihs} D e^{ihs'} y}. */
    @Override
    void fill(int part) {
        int first = part * VECTORS;
        int rows = load(first);
        later.expand(start, 1, patches, (patch, blocks) -> {
            for (int v = 0; v < rows; v++) {
                tables.anticommutators.storeCurves(blocks, v, first + v, patch);
                if (layout.form() != Form.TWO_TIMES) continue;
                Blocks.gather(blocks, v, leg);
                weigh(leg, spare);
                storeSurfaces(spare, tables.correlations, first + v, patch);
            }
        });
        if (layout.form() == Form.TWO_TIMES) return;
        weigh(start, spare);
        double sign = layout.form() == Form.STATIONARY ? 1 : -1;
        later.expand(spare, sign, tables.correlations.length / CURVE, (patch, blocks) -> {
            for (int v = 0; v < rows; v++) tables.correlations.storeCurves(blocks, v, first + v, patch);
        });
    }

    /** At time 0, the later leg is {@code e^{iht} O e^{ihs'} e^{−iht} y}. */
    @Override
    void fillThrough(Hermitian observable) {
        for (int part = 0; part * VECTORS < layout.rows(); part++) {
            int first = part * VECTORS;
            int rows = load(first);
            later.evolve(start, -1, patches);
            later.expand(start, 1, patches, (patch, blocks) -> {
                for (int v = 0; v < rows; v++) {
                    Blocks.gather(blocks, v, spare);
                    observable.apply(1, 0, spare, leg, kernel);
                    earlier.evolve(leg, 1, patches);
                    storeSurfaces(leg, tables.anticommutators, first + v, patch);
                    weigh(leg, spare);
                    storeSurfaces(spare, tables.correlations, first + v, patch);
                }
            });
        }
    }

    /** Starts the rows from this one on, and returns how many there are. */
    private int load(int first) {
        int rows = Math.min(VECTORS, layout.rows() - first);
        Arrays.fill(start, 0);
        for (int v = 0; v < rows; v++) Blocks.setVector(start, v, tables.wave(first + v));
        return rows;
    }

    /** Takes a block from time 0 through the earlier times. */
    private void storeSurfaces(double[] block, PatchTable table, int row, int laterPatch) {
        earlier.expand(
                block, -1, laterPatch + 1, (patch, blocks) -> table.storeSurfaces(blocks, row, laterPatch, patch));
    }
}
