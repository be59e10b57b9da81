package dev.ettore.numeric.dense;

import dev.ettore.numeric.kernel.PlainRowKernel;
import dev.ettore.numeric.kernel.RowKernel;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/** The Java twin of {@link LapackEigensolver}: Householder reflections down to a real tridiagonal matrix. */
public final class PlainEigensolver implements Eigensolver {
    private final RowKernel rows = new PlainRowKernel();

    @Override
    public Spectrum solve(double[][] matrix) {
        int n = matrix.length;
        double[][] a = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
        double[][] reflections = new double[n][2 * n];
        for (int k = 0; k + 2 < n; k++) reflect(a, k, reflections[k]);

        double[] diagonal = new double[n];
        double[] below = new double[n - 1];
        Complex[] phases = new Complex[n];
        phases[0] = Complex.ONE;
        for (int k = 0; k < n; k++) {
            diagonal[k] = a[k][k];
            if (k + 1 == n) break;
            Complex entry = new Complex(a[k + 1][k], a[k + 1][n + k]);
            below[k] = entry.norm();
            phases[k + 1] = below[k] == 0 ? Complex.ONE : phases[k].multiply(entry.divide(below[k]));
        }
        EigenDecompositionSymmetric real = new EigenDecompositionSymmetric(diagonal, below);
        double[][] vectors = new double[n][2 * n];
        for (int m = 0; m < n; m++) {
            double[] column = real.getEigenvector(m).toArray();
            for (int i = 0; i < n; i++) {
                vectors[i][m] = phases[i].getReal() * column[i];
                vectors[i][n + m] = phases[i].getImaginary() * column[i];
            }
        }
        for (int k = n - 3; k >= 0; k--) multiply(reflections[k], k + 1, vectors);
        return new Spectrum(real.getEigenvalues(), vectors);
    }

    /** Finds the unit v for which 1 - 2vv† clears column k below its subdiagonal, and applies it on both sides. */
    private void reflect(double[][] a, int k, double[] v) {
        int n = a.length;
        double squares = 0;
        for (int i = k + 1; i < n; i++) squares += a[i][k] * a[i][k] + a[i][n + k] * a[i][n + k];
        if (squares < 1e-200) return;
        double norm = Math.sqrt(squares);
        double head = Math.hypot(a[k + 1][k], a[k + 1][n + k]);
        double scale = 1 / Math.sqrt(2 * norm * (norm + head));
        for (int i = k + 1; i < n; i++) {
            v[i] = a[i][k] * scale;
            v[n + i] = a[i][n + k] * scale;
        }
        v[k + 1] += (head == 0 ? 1 : a[k + 1][k] / head) * norm * scale;
        v[n + k + 1] += (head == 0 ? 0 : a[k + 1][n + k] / head) * norm * scale;
        // Q a Q = Q (Q a)†, since both are Hermitian.
        multiply(v, k + 1, a);
        for (int i = k; i < n; i++) {
            for (int j = k; j <= i; j++) {
                double re = a[i][j];
                double im = a[i][n + j];
                a[i][j] = a[j][i];
                a[i][n + j] = -a[j][n + i];
                a[j][i] = re;
                a[j][n + i] = -im;
            }
        }
        multiply(v, k + 1, a);
    }

    /** {@code a ← (1 - 2vv†) a}, where v is zero before {@code first}. */
    private void multiply(double[] v, int first, double[][] a) {
        if (a.length >= AWAITED_FROM && Thread.currentThread().isInterrupted()) throw new CancellationException();
        int n = a.length;
        double[] projection = new double[2 * n];
        for (int i = first; i < n; i++) rows.addScaled(v[i], -v[n + i], a[i], projection, n);
        for (int i = first; i < n; i++) rows.addScaled(-2 * v[i], -2 * v[n + i], projection, a[i], n);
    }
}
