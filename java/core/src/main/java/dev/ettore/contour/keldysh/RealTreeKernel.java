package dev.ettore.contour.keldysh;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.kernel.Lanes;

/**
 * The steps of a tree of real determinants that are each taken twice, on {@link Lanes#LANES} matrices at once.
 *
 * <p>An entry is one run of lanes, and a matrix is n × n entries by rows. On the branch {@code b = ±1} the pivot's row
 * gains {@code b P} and its column loses it. P is symmetric among the vertices. A matrix stands for the trailing block of the {@code full}-sized P.
 */
public interface RealTreeKernel {
    static RealTreeKernel of(Backend backend) {
        return backend.hasVectors() ? new VectorRealTreeKernel() : new PlainRealTreeKernel();
    }

    /** What one elimination leaves. */
    final class Level {
        public final int size;
        public final double[] matrix;
        public final double[] weight = new double[Lanes.LANES];
        final double[] row;

        public Level(int size) {
            this.size = size;
            matrix = new double[size * size * Lanes.LANES];
            row = new double[size * Lanes.LANES];
        }
    }

    /**
     * Eliminates the first row and column on one branch, with a pivot of at least {@link SchurKernel#LEAST_PIVOT}. The new
     * weight is {@code weight} times the pivot's square. About the sum of the squares of the change is added to {@code growth}.
     */
    void step(double[] matrix, double[] weight, double[] p, int full, double b, Level to, double[] growth);

    /** {@link #step} from a 4 × 4 matrix and then {@link #close}, which may leave {@code to} unwritten. */
    default void stepAndClose(
            double[] matrix,
            double[] weight,
            double[] p,
            int full,
            double b,
            Level to,
            double[] growth,
            double sign,
            double[] sum) {
        step(matrix, weight, p, full, b, to, growth);
        close(to.matrix, to.weight, p, full, sign, sum);
    }

    /**
     * For a 3 × 3 matrix, adds to {@code sum} the sum over the branches of its first two rows of
     * {@code sign · weight · b₀ b₁ · det(matrix) · det(its leading 2 × 2 block)}. It divides by nothing.
     */
    void close(double[] matrix, double[] weight, double[] p, int full, double sign, double[] sum);
}
