package dev.ettore.bench;

import dev.ettore.estimator.RealTree;
import dev.ettore.numeric.SchurKernel;
import java.util.Arrays;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The sum over branches for a density after a Néel quench, for each sample. */
@State(Scope.Thread)
public class RealTreeBenchmark extends Measured {
    @Param({"4", "6"})
    int order;

    @Param({"plain", "tuned"})
    String path;

    private final double[] sums = new double[SchurKernel.LANES];
    private RealTree tree;

    @Setup
    public void prepare() {
        tree = new RealTree(backend(path).realTree(), order, true);
        Random random = new Random(1);
        Arrays.setAll(tree.matrix, _ -> random.nextDouble(-0.3, 0.3));
        Arrays.setAll(tree.branchPart, _ -> random.nextDouble(-0.3, 0.3));
    }

    @Benchmark
    @OperationsPerInvocation(SchurKernel.LANES)
    public double[] sum() {
        tree.sum(sums);
        return sums;
    }
}
