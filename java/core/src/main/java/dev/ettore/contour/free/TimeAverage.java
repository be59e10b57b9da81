package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;

import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.lattice.motion.EvenPatches;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.BlockKernel;
import java.util.Optional;

/** The covariance of a freely evolving state, averaged over a run. It is rough, since it only picks a point to expand around. */
public final class TimeAverage {
    /** Both are chosen, and only speed depends on them. After so many radians the average has settled. */
    private static final double MAX_PHASE = 40;

    private static final int LEAST_NODES = 4;

    private final Translations translations;

    /** By class of mode: the rows of its two Majoranas, interleaved. */
    private final double[][] rows;

    /** For iK and iΓ, with the translations on the modes. */
    public TimeAverage(Hermitian h, Hermitian state, Translations translations, double time, Resources resources) {
        this.translations = translations;
        double followed = Math.min(Math.abs(time), MAX_PHASE / h.radius());
        int nodes = Math.max(LEAST_NODES, EvenPatches.count(h.radius() * followed));
        EvenPatches patches = new EvenPatches(nodes, Math.copySign(followed, time));
        BlockKernel kernel = resources.backend().blocks();
        rows = new double[translations.classes()][2 * h.size()];
        resources.pool().forEach(Math.ceilDiv(rows.length, VECTORS), (_, group) -> {
            EvenPatches.Mover steps = patches.new Mover(h, kernel, resources.deadline());
            int count = Math.min(VECTORS, rows.length - group * VECTORS);
            // The motion is real, so a mode's two Majoranas travel as the parts of one vector.
            double[] block = new double[h.size() * STRIDE];
            for (int v = 0; v < count; v++) {
                int a = 2 * translations.representative(group * VECTORS + v);
                block[a * STRIDE + v] = 1;
                block[(a + 1) * STRIDE + VECTORS + v] = 1;
            }
            double[] sum = trapezoid(block, state, steps, nodes, kernel);
            for (int v = 0; v < count; v++)
                for (int at = 0; at < 2 * h.size(); at++) rows[group * VECTORS + v][at] = -sum[at * VECTORS + v];
        });
    }

    /** The mean of {@code R Γ Rᵀ block}: out to the last node, and back by Horner's rule. */
    private static double[] trapezoid(
            double[] block, Hermitian state, EvenPatches.Mover steps, int nodes, BlockKernel kernel) {
        double[][] weighted = new double[nodes + 1][block.length];
        for (int node = 0; node <= nodes; node++) {
            if (node > 0) steps.evolve(block, 1, 1);
            state.apply(0, (node % nodes == 0 ? -0.5 : -1) / nodes, block, weighted[node], kernel);
        }
        for (int node = nodes; node > 0; node--) {
            steps.evolve(weighted[node], -1, 1);
            kernel.addScaled(1, weighted[node], weighted[node - 1]);
        }
        return weighted[0];
    }

    /** {@code Γ_ab}. */
    public double get(int a, int b) {
        return rows[translations.classOf(a / 2)][2 * (2 * translations.relative(a / 2, b / 2) + b % 2) + a % 2];
    }

    /** Whether every hop of iK joins a filled mode to an empty one, and no mode has an energy of its own. */
    public static boolean alternates(Hermitian h, Hermitian state) {
        return Quadratic.conserving(h)
                .flatMap(hopping -> Quadratic.conserving(state)
                        .map(density -> ContractionTables.Form.of(hopping.centred(), density)))
                .equals(Optional.of(ContractionTables.Form.ALTERNATING));
    }
}
