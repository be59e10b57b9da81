package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.lattice.motion.EvenPatches;
import dev.ettore.lattice.motion.Patches;
import dev.ettore.numeric.kernel.PolynomialKernel;
import org.jspecify.annotations.Nullable;

/**
 * A field's worker whose last legs are turned a little by a one-body observable: {@code c → c + iεφ}, with the φ of
 * {@link DressedTables}. After a pass with +ε, the same contractions in the same order can be had with −ε for free.
 */
public final class DressedWorker implements FreeField.Worker {
    private static final int CONTRACTION = 2 * ENTRY;

    private final FreeField.Worker plain;
    private final PolynomialKernel kernel;
    private final float[] scratch = new float[PolynomialKernel.SCRATCH];
    private final int[] offsets = new int[LANES];
    private final double[] dressed = new double[ENTRY];

    /** The contractions with −ε. */
    private final double[] opposites;

    private int next;
    private boolean isOpposite;
    private @Nullable ContractionTables tables;
    private double angle;
    private Patches patches = new EvenPatches(1, 1);

    /** For passes of at most this many contractions with the last legs. */
    public DressedWorker(FreeField.Worker plain, PolynomialKernel kernel, int contractions) {
        this.plain = plain;
        this.kernel = kernel;
        opposites = new double[contractions * CONTRACTION];
    }

    /** Takes effect for the legs loaded after it. Without tables the legs are not turned, but still lie on the patches of {@code grid}. */
    public void dress(@Nullable DressedTables by, DressedTables grid, double epsilon) {
        patches = grid.tables.layout.patches();
        tables = by == null ? null : by.tables;
        angle = epsilon;
    }

    public void startPass(boolean opposite) {
        isOpposite = opposite;
        next = 0;
    }

    @Override
    public FreeField.Legs legs(int count, int width) {
        return new Placed(plain.legs(count, width), count, false);
    }

    @Override
    public FreeField.Legs lastLegs(int count, int width) {
        return new Placed(plain.lastLegs(count, width), count, true);
    }

    private final class Placed extends PatchLegs {
        private final FreeField.Legs legs;
        private final boolean isLast;

        Placed(FreeField.Legs legs, int count, boolean isLast) {
            super(count);
            this.legs = legs;
            this.isLast = isLast;
        }

        @Override
        public void load(double[] times, int[][] given) {
            legs.load(times, given);
            load(patches, times, given);
        }

        @Override
        public void contract(int leg, FreeField.Legs other, int laterLeg, double[] out) {
            Placed later = (Placed) other;
            // Both spins may share the earlier legs, so it is the later ones that know the sector.
            if (later.isLast) later.contractTurned(this, leg, laterLeg, out);
            else legs.contract(leg, later.legs, laterLeg, out);
        }

        private void contractTurned(Placed earlier, int earlierLeg, int leg, double[] out) {
            int at = CONTRACTION * next++;
            if (isOpposite) {
                System.arraycopy(opposites, at, out, 0, CONTRACTION);
                return;
            }
            earlier.legs.contract(earlierLeg, legs, leg, out);
            System.arraycopy(out, 0, opposites, at, CONTRACTION);
            ContractionTables by = tables;
            if (by == null) return;
            locate(by, earlier, earlierLeg, leg);
            kernel.surfaces(by.correlations.coefficients, offsets, earlier.onPatch, onPatch, scratch, dressed, 0);
            turn(1, out, ENTRY, at);
            if (earlier.isLast) {
                // Within the last insertion the first leg is turned too, which gives the conjugate.
                locate(by, this, leg, earlierLeg);
                kernel.surfaces(by.correlations.coefficients, offsets, onPatch, onPatch, scratch, dressed, 0);
                turn(-1, out, ENTRY, at);
            } else {
                kernel.surfaces(
                        by.anticommutators.coefficients, offsets, earlier.onPatch, onPatch, scratch, dressed, 0);
                turn(1, out, 0, at);
            }
        }

        private void locate(ContractionTables by, Placed earlier, int earlierLeg, int leg) {
            for (int lane = 0; lane < LANES; lane++) {
                int pair = by.pair(earlier.orbitals[earlierLeg][lane], orbitals[leg][lane]);
                offsets[lane] = pair * by.correlations.length + earlier.surface(this, lane);
            }
        }

        /** Adds {@code iε} times what was looked up, or its conjugate, to an entry, and takes the same from the opposite. */
        private void turn(double conjugation, double[] out, int entry, int at) {
            for (int e = entry; e < entry + LANES; e++) {
                double re = -angle * dressed[e - entry + LANES];
                double im = conjugation * angle * dressed[e - entry];
                out[e] += re;
                out[e + LANES] += im;
                opposites[at + e] -= re;
                opposites[at + e + LANES] -= im;
            }
        }
    }
}
