package dev.ettore.lattice.motion;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;

import dev.ettore.numeric.kernel.BlockKernel;

/** Moves single waves into and out of the blocks of a {@link BlockKernel}. */
public final class Blocks {
    private Blocks() {}

    static double[] vector(double[] block, int vector) {
        int size = block.length / STRIDE;
        double[] wave = new double[2 * size];
        for (int x = 0; x < size; x++) {
            wave[x] = block[x * STRIDE + vector];
            wave[size + x] = block[x * STRIDE + VECTORS + vector];
        }
        return wave;
    }

    /** Makes a block of the same vector of several. A polynomial in one time can then be expanded in a second. */
    public static void gather(double[][] blocks, int vector, double[] block) {
        for (int v = 0; v < blocks.length; v++)
            for (int at = 0; at < block.length; at += VECTORS) block[at + v] = blocks[v][at + vector];
    }

    public static void setVector(double[] block, int vector, double[] wave) {
        int size = block.length / STRIDE;
        for (int x = 0; x < size; x++) {
            block[x * STRIDE + vector] = wave[x];
            block[x * STRIDE + VECTORS + vector] = wave[size + x];
        }
    }
}
