package dev.ettore.numeric;

/**
 * The steps of a tree of real determinants that are each taken twice, on {@link SchurKernel#LANES} matrices at once.
 *
 * <p>An entry is one run of lanes, and a matrix is n × n entries by rows. On the branch {@code b = ±1} the pivot's row
 * gains {@code b P} and its column loses it. A matrix stands for the trailing block of the {@code full}-sized P.
 */
public interface RealTreeKernel {
    /** The two matrices that one elimination leaves, and the weight that they share. */
    final class Fork {
        public final int size;
        public final double[] plus;
        public final double[] minus;
        public final double[] weight = new double[SchurKernel.LANES];
        final double[] plusRow;
        final double[] minusRow;

        public Fork(int size) {
            this.size = size;
            plus = new double[size * size * SchurKernel.LANES];
            minus = new double[plus.length];
            plusRow = new double[size * SchurKernel.LANES];
            minusRow = new double[plusRow.length];
        }
    }

    /**
     * Eliminates the first row and column on both branches, with a pivot of at least {@link SchurKernel#LEAST_PIVOT}.
     * The new weight is {@code weight} times the pivot's square. The new entries' squares are added to {@code growth}.
     */
    void fork(double[] matrix, double[] weight, double[] p, int full, Fork to, double[] growth);

    /**
     * For a 3 × 3 matrix, adds to {@code sum} the sum over the branches of its first two rows of
     * {@code sign · weight · b₀ b₁ · det(matrix) · det(its leading 2 × 2 block)}. It divides by nothing.
     */
    void close(double[] matrix, double[] weight, double[] p, int full, double sign, double[] sum);
}
