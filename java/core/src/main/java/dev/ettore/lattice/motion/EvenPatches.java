package dev.ettore.lattice.motion;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.PolynomialKernel.TERMS;

import dev.ettore.numeric.ChebyshevSeries;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.kernel.BlockKernel;
import dev.ettore.numeric.pool.Deadline;

/** The equal {@link Patches} of a constant h. */
public final class EvenPatches implements Patches {
    /** Half of a patch, in radians. Chebyshev's remainder at degree 7 is then at most 2 × 0.55⁸ / 8! = 4e-7. */
    private static final double HALF_PHASE = 1.1;

    /** The Taylor terms that reach the edge of a patch, and the next centre, to 1e-9: the first left out is 1.1¹³ / 13! or 2.2¹⁹ / 19!. */
    private static final int TO_EDGE = 13;

    private static final int TO_NEXT = 19;

    /** By n: {@code uⁿ} at degree 7. */
    private static final double[][] ECONOMISED =
            ChebyshevSeries.economised(ChebyshevSeries.ofPowers(0, 1, TO_EDGE), TERMS);

    /** Receives the blocks that multiply {@code u⁰} to {@code u⁷}. */
    public interface Sink {
        void accept(int patch, double[][] coefficients);
    }

    private final int count;
    private final double end;
    private final double patchesPerTime;

    public EvenPatches(int count, double end) {
        this.count = count;
        this.end = end;
        // A little spare, so that the end stays inside the last patch.
        patchesPerTime = count / Math.abs(end) * (1 - 1e-12);
    }

    /** The patches that cover this phase. */
    public static int count(double phase) {
        return (int) Math.max(1, Math.ceil(phase / 2 / HALF_PHASE));
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public double position(double time) {
        return Math.abs(time) * patchesPerTime;
    }

    @Override
    public double time(int patch, double share) {
        return end * (patch + share) / count;
    }

    /** Applies {@code e^{i·sign·hs}} to blocks of vectors, as s crosses the patches. One thread. */
    public final class Mover {
        private final double width = Math.copySign(1 / patchesPerTime, end);
        private final Hermitian h;
        private final BlockKernel kernel;
        private final Deadline deadline;
        private final double[][] coefficients;
        private final double[][] spare;
        private final double[] centre;

        public Mover(Hermitian h, BlockKernel kernel, Deadline deadline) {
            this.h = h;
            this.kernel = kernel;
            this.deadline = deadline;
            centre = new double[h.size() * STRIDE];
            coefficients = new double[TERMS][centre.length];
            spare = new double[2][centre.length];
        }

        /** Gives the polynomials on the first so many patches, which may go on past the end. */
        public void expand(double[] block, double sign, int patches, Sink sink) {
            System.arraycopy(block, 0, centre, 0, centre.length);
            taylor(sign, TO_EDGE, 1);
            for (int patch = 0; patch < patches; patch++) {
                deadline.check();
                taylor(sign, patch + 1 < patches ? TO_NEXT : TO_EDGE, 2);
                sink.accept(patch, coefficients);
            }
        }

        /** In place, across so many patches. */
        public void evolve(double[] block, double sign, int patches) {
            for (int patch = 0; patch < patches; patch++) {
                deadline.check();
                System.arraycopy(block, 0, spare[0], 0, block.length);
                for (int power = 1; power < TO_NEXT; power++) {
                    h.apply(0, sign * width / power, spare[1 - power % 2], spare[power % 2], kernel);
                    kernel.addScaled(1, spare[power % 2], block);
                }
            }
        }

        /** Finds the polynomial around the centre, and moves the centre on to this u. */
        private void taylor(double sign, int terms, double u) {
            double[] term = coefficients[0];
            System.arraycopy(centre, 0, term, 0, centre.length);
            double weight = 1;
            for (int power = 1; power < terms; power++) {
                double[] next = power < TERMS ? coefficients[power] : spare[power % 2];
                h.apply(0, sign * width / 2 / power, term, next, kernel);
                term = next;
                weight *= u;
                kernel.addScaled(weight, term, centre);
                // Coefficient 7 is changed only after term 8 has been made from it.
                for (int i = power % 2; i < TERMS && power >= TERMS && power < TO_EDGE && u > 1; i += 2)
                    kernel.addScaled(ECONOMISED[power][i], term, coefficients[i]);
            }
        }
    }
}
