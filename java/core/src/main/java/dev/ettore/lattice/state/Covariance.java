package dev.ettore.lattice.state;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A Gaussian state on a region, as {@code Γ_ab = (i/2)⟨[γ_a, γ_b]⟩}. */
public final class Covariance implements LocalState {
    private static final double ROUNDING = 1e-11;

    /** Beside the entries of a unit vector. */
    private static final double NEGLIGIBLE = 1e-17;

    private final int modes;
    /** For a Fock state, which needs no matrix: {@code Γ_{2j,2j+1} = 2n_j − 1}. */
    private final double @Nullable [] signs;

    private final double[][] matrix;

    private Covariance(double @Nullable [] signs, double[][] matrix) {
        modes = signs == null ? matrix.length / 2 : signs.length;
        this.signs = signs;
        this.matrix = matrix;
    }

    /** Takes over the matrix. */
    public static Covariance of(double[][] matrix) {
        return new Covariance(null, matrix);
    }

    public static Covariance fock(int modes, IntPredicate filled) {
        double[] signs = new double[modes];
        Arrays.setAll(signs, j -> filled.test(j) ? 1 : -1);
        return new Covariance(signs, new double[0][]);
    }

    public int modes() {
        return modes;
    }

    public boolean isFock() {
        return signs != null;
    }

    public double get(int a, int b) {
        if (signs == null) return matrix[a][b];
        return (a ^ 1) == b ? (b - a) * signs[a >> 1] : 0;
    }

    /** {@code Γ x}, for the first {@code 2 × modes} entries of x. */
    public double[] times(double[] x) {
        double[] product = new double[2 * modes];
        times(x, product);
        return product;
    }

    /** The same, into the start of an array. */
    public void times(double[] x, double[] product) {
        int n = 2 * modes;
        Arrays.fill(product, 0, n, 0);
        for (int b = 0; b < n; b++) {
            if (signs != null) product[b] = get(b, b ^ 1) * x[b ^ 1];
            else if (x[b] != 0) for (int a = 0; a < n; a++) product[a] -= matrix[b][a] * x[b];
        }
    }

    /** The same for several vectors, which share one pass over a matrix that may not fit the cache. */
    public double[][] times(double[][] vectors) {
        if (signs != null) return Arrays.stream(vectors).map(this::times).toArray(double[][]::new);
        double[][] products = new double[vectors.length][2 * modes];
        for (int b = 0; b < matrix.length; b++) {
            double[] row = matrix[b];
            for (int v = 0; v < vectors.length; v++) {
                double x = vectors[v][b];
                double[] product = products[v];
                if (Math.abs(x) > NEGLIGIBLE) for (int a = 0; a < row.length; a++) product[a] -= row[a] * x;
            }
        }
        return products;
    }

    /** Whether this permutation of the modes leaves the state as it is. */
    public boolean isKeptBy(int[] permutation) {
        for (int a = 0; a < 2 * modes; a++) {
            int image = 2 * permutation[a / 2] + a % 2;
            for (int b = isFock() ? a & ~1 : 0; b < a; b++) {
                if (Math.abs(get(a, b) - get(image, 2 * permutation[b / 2] + b % 2)) > ROUNDING) return false;
            }
        }
        return true;
    }

    /** Whether every mode is filled, or every mode empty. */
    public boolean isFullOrEmpty() {
        double sum = 0;
        for (int j = 0; j < modes; j++) sum += get(2 * j, 2 * j + 1);
        return Math.abs(sum) > modes - ROUNDING;
    }

    /** iΓ, whose eigenvalues lie in [−1, 1]. */
    public Hermitian hermitian(Deadline deadline) {
        Hermitian.Builder built = new Hermitian.Builder(2 * modes);
        for (int a = 0; a < 2 * modes; a++) {
            deadline.check();
            if (signs != null) built.add(a, a ^ 1, 0, get(a, a ^ 1));
            else
                for (int b = 0; b < 2 * modes; b++)
                    built.add(a, b, 0, Math.abs(matrix[a][b]) < 1e-15 ? 0 : matrix[a][b]);
        }
        return built.build();
    }

    @Override
    public Expectations open(Backend backend) {
        if (signs == null) return new WickExpectations(this, backend.pfaffian());
        return (indices, degree, weight, out) -> {
            double value = degree % 2 == 0 ? weight * WickExpectations.sign(degree) : 0;
            for (int i = 0; i < degree && value != 0; i += 2) value *= get(indices[i], indices[i + 1]);
            out.add(value);
        };
    }
}
