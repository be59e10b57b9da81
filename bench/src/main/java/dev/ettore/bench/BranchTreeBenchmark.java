package dev.ettore.bench;

import dev.ettore.contour.keldysh.BranchTree;
import dev.ettore.contour.keldysh.RealTree;
import dev.ettore.contour.keldysh.RealTreeKernel;
import dev.ettore.contour.keldysh.SchurKernel;
import dev.ettore.numeric.kernel.Lanes;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The kernel of {@code summed}: the sum over branches for a density in the Hubbard model, for each sample. */
@State(Scope.Thread)
public class BranchTreeBenchmark extends Measured {
    @Param({"4", "6"})
    int order;

    @Param({"real", "determinant", "pfaffian"})
    String form;

    @Param({"plain", "tuned"})
    String path;

    private Supplier<double[]> work;

    @Setup
    public void prepare() {
        work = form.equals("real") ? realTree() : complexTree(form.equals("pfaffian"));
    }

    private Supplier<double[]> realTree() {
        RealTree tree = new RealTree(RealTreeKernel.of(backend(path)), order, true);
        Random random = new Random(1);
        Arrays.setAll(tree.matrix, _ -> random.nextDouble(-0.3, 0.3));
        Arrays.setAll(tree.branchPart, _ -> random.nextDouble(-0.3, 0.3));
        double[] sums = new double[Lanes.LANES];
        return () -> {
            tree.sum(sums);
            return sums;
        };
    }

    private Supplier<double[]> complexTree(boolean pfaffian) {
        int[] probeRows = pfaffian ? new int[] {2} : new int[] {1, 0};
        BranchTree tree =
                new BranchTree(SchurKernel.of(backend(path)), pfaffian, order, pfaffian ? 4 : 1, probeRows, true);
        Random random = new Random(1);
        for (int sector = 0; sector < probeRows.length; sector++) {
            Arrays.setAll(tree.matrix(sector), _ -> random.nextDouble(-0.3, 0.3));
            Arrays.setAll(tree.branchPart(sector), _ -> random.nextDouble(-0.3, 0.3));
        }
        return tree::sum;
    }

    @Benchmark
    @OperationsPerInvocation(Lanes.LANES)
    public double[] sum() {
        return work.get();
    }
}
