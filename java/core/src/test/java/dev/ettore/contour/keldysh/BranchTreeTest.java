package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.random.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.FieldLUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BranchTreeTest {
    /** Against every branch written out and evaluated with pivoting, also where each vertex's own block is zero (0), and most other entries too (-1). */
    @ParameterizedTest
    @CsvSource({
        "false, 1, 1",
        "false, 1, 0",
        "false, 2, 1",
        "false, 2, 0",
        "true, 4, 1",
        "true, 4, 0",
        "false, 1, -1",
        "false, 2, -1",
        "true, 4, -1"
    })
    void theTreeIsTheSumOverAllBranches(boolean pfaffian, int rows, double ownBlock) {
        for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
            for (int order = 1; order <= 4; order++) {
                Random random = new Random(order);
                BranchTree tree = new BranchTree(SchurKernel.of(backend), pfaffian, order, rows, new int[] {2}, false);
                int n = tree.size(0);
                for (int e = 0; e < n * n * ENTRY; e++) {
                    int earlier = Math.min(Math.min(e / ENTRY / n, e / ENTRY % n) / rows, order);
                    boolean own = earlier == Math.min(Math.max(e / ENTRY / n, e / ENTRY % n) / rows, order);
                    double kept = ownBlock < 0 && RandomStream.derive(e / ENTRY, e % LANES) < 0 ? 0 : 1;
                    tree.matrix(0)[e] = random.nextDouble(-0.3, 0.3) * (own ? Math.max(ownBlock, 0) : kept);
                    tree.branchPart(0)[e] = own ? 0 : kept * random.nextDouble(-0.3, 0.3);
                }
                double[] found = tree.sum();
                for (int lane = 0; lane < LANES; lane++) {
                    Complex sum = Complex.ZERO;
                    for (int branches = 0; branches < 1 << order; branches++) {
                        sum = sum.add(branch(tree, pfaffian, rows, branches, lane)
                                .multiply(1 - 2 * (Integer.bitCount(branches) % 2)));
                    }
                    assertEquals(
                            0,
                            sum.subtract(new Complex(found[lane], found[lane + LANES]))
                                    .norm(),
                            ownBlock <= 0 ? 1e-6 : 1e-11);
                }
            }
        }
    }

    /** Against the general tree on both sectors, also where zeros make a chain of small pivots. */
    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void theRealTreeIsTheGeneralOne(boolean symmetric, boolean sparse) {
        for (Backend backend : List.of(Backend.tuned(), Backend.plain())) {
            for (int order = 2; order <= 6; order += symmetric ? 2 : 1) {
                RealTree real = new RealTree(RealTreeKernel.of(backend), order, symmetric);
                BranchTree general =
                        new BranchTree(SchurKernel.of(Backend.plain()), false, order, 1, new int[] {1, 0}, false);
                int n = order + 1;
                for (int e = 0; e < n * n * LANES; e++) {
                    int i = e / LANES / n;
                    int j = e / LANES % n;
                    Random random = new Random(RandomStream.derive(
                            symmetric ? Math.min(i, j) * n + Math.max(i, j) : i * n + j, e % LANES));
                    boolean zero = sparse && (i == j || random.nextInt(3) == 0);
                    real.matrix[e] = zero ? 0 : random.nextDouble(-0.5, 0.5);
                    real.branchPart[e] = zero || i == j ? 0 : random.nextDouble(-0.5, 0.5);
                    if (j < i && i < order) real.branchPart[e] = real.branchPart[(j * n + i) * LANES + e % LANES];
                    for (int s = 0; s < 2 && Math.max(i, j) < n - s; s++) {
                        general.matrix(s)[(i * (n - s) + j) * ENTRY + e % LANES] = real.matrix[e];
                        general.branchPart(s)[(i * (n - s) + j) * ENTRY + e % LANES] = real.branchPart[e];
                    }
                }
                double[] found = new double[LANES];
                real.sum(found);
                assertArrayEquals(Arrays.copyOf(general.sum(), LANES), found, sparse ? 1e-6 : 1e-11);
            }
        }
    }

    private static Complex branch(BranchTree tree, boolean pfaffian, int rows, int branches, int lane) {
        int n = tree.size(0);
        Complex[][] m = new Complex[n][n];
        DoubleStream.Builder packed = DoubleStream.builder();
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                int at = (i * n + j) * ENTRY + lane;
                int b = (1 - 2 * ((branches >> (Math.min(i, j) / rows)) & 1)) * (i < j ? 1 : -1);
                m[i][j] = new Complex(
                        tree.matrix(0)[at] + b * tree.branchPart(0)[at],
                        tree.matrix(0)[at + LANES] + b * tree.branchPart(0)[at + LANES]);
                if (i < j) packed.add(m[i][j].getReal()).add(m[i][j].getImaginary());
            }
        }
        if (!pfaffian) return new FieldLUDecomposition<>(MatrixUtils.createFieldMatrix(m)).getDeterminant();
        double[] out = new double[2];
        Backend.plain().pfaffian().batch(n, true, 1, packed.build().toArray(), out);
        return new Complex(out[0], out[1]);
    }
}
