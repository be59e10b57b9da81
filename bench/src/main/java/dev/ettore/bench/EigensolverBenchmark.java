package dev.ettore.bench;

import dev.ettore.numeric.dense.Spectrum;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A Hermitian matrix with its eigenvectors: {@code zheev} at size 16 and {@code zheevd} at 256, through Panama. */
@State(Scope.Thread)
public class EigensolverBenchmark extends Measured {
    @Param({"16", "256"})
    int size;

    @Param({"plain", "tuned"})
    String path;

    private double[][] matrix;

    @Setup
    public void prepare() {
        Random random = new Random(1);
        matrix = new double[size][2 * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                matrix[i][j] = random.nextGaussian();
                matrix[j][i] = matrix[i][j];
                matrix[i][size + j] = random.nextGaussian();
                matrix[j][size + i] = -matrix[i][size + j];
            }
        }
    }

    @Benchmark
    public Spectrum solve() {
        return backend(path).eigensolver().solve(matrix);
    }
}
