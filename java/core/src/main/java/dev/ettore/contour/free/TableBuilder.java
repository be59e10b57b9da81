package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;

import dev.ettore.lattice.motion.DrivenPatches;
import dev.ettore.lattice.motion.EvenPatches;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Fills {@link ContractionTables}. The conjugates of a row are {@code U(s, s') y} and {@code U(s, 0) D U(0, s') y}, which are waves in s.
 * So it only applies the sparse h to vectors, and a row costs about as much as it takes to store. One thread.
 */
abstract sealed class TableBuilder permits ConstantTableBuilder, DrivenTableBuilder {
    final ContractionTables tables;
    final ContractionTables.Layout layout;
    final BlockKernel kernel;

    TableBuilder(ContractionTables tables, BlockKernel kernel) {
        this.tables = tables;
        this.kernel = kernel;
        layout = tables.layout;
    }

    static TableBuilder of(ContractionTables tables, BlockKernel kernel, Deadline deadline) {
        return switch (tables.layout.patches()) {
            case EvenPatches even -> new ConstantTableBuilder(tables, even, kernel, deadline);
            case DrivenPatches driven -> new DrivenTableBuilder(tables, driven, kernel, deadline);
        };
    }

    /** Fills several tables on all workers. */
    static void fillAll(List<ContractionTables> all, Resources resources) {
        Map<List<Object>, TableBuilder> builders = new ConcurrentHashMap<>();
        BlockKernel kernel = resources.backend().blocks();
        int most = all.stream().mapToInt(TableBuilder::parts).max().orElseThrow();
        resources.pool().forEach(most * all.size(), (worker, task) -> {
            ContractionTables tables = all.get(task / most);
            if (task % most >= parts(tables)) return;
            builders.computeIfAbsent(List.of(worker, tables), _ -> of(tables, kernel, resources.deadline()))
                    .fill(task % most);
        });
    }

    private static int parts(ContractionTables tables) {
        int rows = tables.layout.rows();
        return tables.layout.patches() instanceof DrivenPatches driven
                ? rows * driven.count()
                : Math.ceilDiv(rows, VECTORS);
    }

    /** Fills one of the {@link #parts}, which no other touches. */
    abstract void fill(int part);

    /** Fills them all, but with {@code U(s', t) O U(t, s') y} for y, where the patches end at t. Their form must be general. */
    abstract void fillThrough(Hermitian observable);

    final double[] newBlock() {
        return new double[layout.orbitals().size() * STRIDE];
    }

    /** Applies D, at the scale of a correlation. */
    final void weigh(double[] block, double[] out) {
        layout.orbitals().state().apply(layout.orbitals().correlationScale(), 0, block, out, kernel);
    }
}
