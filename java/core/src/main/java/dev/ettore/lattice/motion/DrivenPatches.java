package dev.ettore.lattice.motion;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;
import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.lattice.drive.TaylorFlow;
import dev.ettore.lattice.drive.Timeline;
import dev.ettore.numeric.ChebyshevSeries;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Cumulative;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The {@link Patches} of a driven h, none of which holds a jump or a kink. The constants are chosen; {@code DrivenTest} and {@code
 * FreeFieldTest} check them.
 */
public final class DrivenPatches implements Patches {
    /** The error of a polynomial, which is near that of {@link EvenPatches}. */
    private static final double ERROR = 6e-7;

    private static final double TOLERANCE = 2e-10;

    /** No patch is longer, so this is where the search for the longest starts. */
    private static final double MOST_RADIANS = 4;

    private static final int MAX_POWER = 96;

    /** By n: {@code ((1 + u) / 2)ⁿ} at degree 7. */
    private static final double[][] ECONOMISED =
            ChebyshevSeries.economised(ChebyshevSeries.ofPowers(0.5, 0.5, MAX_POWER), TERMS);

    /** By n: the most that {@code uⁿ} loses at that degree. */
    private static final double[] LOST = Arrays.stream(ChebyshevSeries.ofPowers(0, 1, MAX_POWER))
            .mapToDouble(power -> ChebyshevSeries.size(power, TERMS))
            .toArray();

    private static final double[][] CARDINALS = NODES.cardinals();

    private final DrivenDynamics dynamics;
    private final List<Timeline.Step> patches = new ArrayList<>();

    /** Of each patch, as a distance from 0. */
    private final double[] starts;

    private final double[] inverseWidths;
    private final Map<Timeline.Step, Hermitian[]> matrices = new ConcurrentHashMap<>();

    public DrivenPatches(DrivenDynamics dynamics, double end, Deadline deadline) {
        this.dynamics = dynamics;
        for (Timeline.Step piece : dynamics.timeline.steps(0, end)) {
            int count = dynamics.steps(piece.from(), piece.to(), MOST_RADIANS).size();
            while (!holds(piece, count, deadline)) count += 1 + count / 10;
            for (int i = 0; i < count; i++) patches.add(piece.part(i, count));
        }
        starts = patches.stream().mapToDouble(patch -> Math.abs(patch.from())).toArray();
        inverseWidths = new double[starts.length];
        Arrays.setAll(inverseWidths, patch -> 1 / Math.abs(patches.get(patch).duration()));
    }

    private boolean holds(Timeline.Step piece, int count, Deadline deadline) {
        for (int i = 0; i < count; i++) {
            deadline.check();
            Timeline.Step patch = piece.part(i, count);
            Hermitian[] aroundMiddle = dynamics.powers(patch.piece(), patch.middle(), patch.duration() / 2);
            double[] sizes = TaylorFlow.majorant(DrivenDynamics.radii(aroundMiddle), TOLERANCE);
            if (sizes.length > MAX_POWER / 2 || FreeEvolution.dot(sizes, LOST, sizes.length) > ERROR) return false;
            // Waves are expanded from an edge, where the series is longer than from the middle.
            for (Timeline.Step way : List.of(patch, patch.reversed()))
                if (TaylorFlow.majorant(DrivenDynamics.radii(dynamics.powers(way)), TOLERANCE).length > MAX_POWER)
                    return false;
        }
        return true;
    }

    @Override
    public int count() {
        return starts.length;
    }

    @Override
    public double time(int patch, double share) {
        return patches.get(patch).from() + share * patches.get(patch).duration();
    }

    @Override
    public double position(double time) {
        double distance = Math.abs(time);
        int patch = Cumulative.interval(starts, starts.length, distance);
        return patch + Math.min((distance - starts[patch]) * inverseWidths[patch], 1 - 1e-9);
    }

    /** Moves blocks of vectors across the patches. One thread. */
    public final class Mover {
        /** The blocks that multiply {@code u⁰} to {@code u⁷}, on the patch that was last expanded. */
        public final double[][] coefficients = new double[TERMS][dynamics.size() * STRIDE];

        private final double[] scratch = new double[dynamics.size() * STRIDE];
        private final TaylorFlow flow = new TaylorFlow(scratch.length);
        private final BlockKernel kernel;
        private final DrivenDynamics.Product product;
        private final Deadline deadline;

        public Mover(BlockKernel kernel, Deadline deadline) {
            this.kernel = kernel;
            this.deadline = deadline;
            product = DrivenDynamics.onBlocks(kernel);
        }

        private void step(double[] block, Hermitian[] powers, TaylorFlow.Terms terms) {
            deadline.check();
            flow.step(DrivenDynamics.generator(powers, product, scratch), TOLERANCE, block, terms);
        }

        private Hermitian[] powers(int patch, boolean outwards) {
            return matrices.computeIfAbsent(
                    outwards ? patches.get(patch) : patches.get(patch).reversed(), dynamics::powers);
        }

        /** Takes a block from one edge of a patch to the other. */
        public void cross(double[] block, int patch, boolean outwards) {
            step(block, powers(patch, outwards), (_, _) -> {});
        }

        /** The same, and leaves its way in the {@link #coefficients}. */
        public void expand(double[] block, int patch, boolean outwards) {
            for (double[] coefficient : coefficients) Arrays.fill(coefficient, 0);
            step(block, powers(patch, outwards), (n, term) -> {
                for (int i = 0; i < Math.min(TERMS, n + 1); i++)
                    kernel.addScaled(
                            outwards || i % 2 == 0 ? ECONOMISED[n][i] : -ECONOMISED[n][i], term, coefficients[i]);
            });
        }

        /** Makes a block's vectors the coefficients, in the u of s, of {@code U(start of the patch, s) wave}. */
        public void pullBack(double[] wave, int patch, double[] block) {
            double[] atNodes = new double[block.length];
            // Each copy of the wave joins at its own node, on the way to the start.
            for (int j = 0; j < TERMS; j++) {
                double from = timeOfNode(patch, j);
                double to = j + 1 < TERMS ? timeOfNode(patch, j + 1) : time(patch, 0);
                Blocks.setVector(atNodes, j, wave);
                step(atNodes, dynamics.powers(patches.get(patch).piece(), from, to - from), (_, _) -> {});
            }
            Arrays.fill(block, 0);
            for (int at = 0; at < block.length; at += VECTORS)
                for (int j = 0; j < TERMS; j++)
                    for (int power = 0; power < TERMS; power++)
                        block[at + power] += CARDINALS[j][power] * atNodes[at + j];
        }
    }
}
