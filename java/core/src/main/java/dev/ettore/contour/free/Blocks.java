package dev.ettore.contour.free;

import static dev.ettore.numeric.kernel.BlockKernel.STRIDE;
import static dev.ettore.numeric.kernel.BlockKernel.VECTORS;

import dev.ettore.numeric.kernel.BlockKernel;

/** Moves single waves into and out of the blocks of a {@link BlockKernel}. */
final class Blocks {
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

    static void setVector(double[] block, int vector, double[] wave) {
        int size = block.length / STRIDE;
        for (int x = 0; x < size; x++) {
            block[x * STRIDE + vector] = wave[x];
            block[x * STRIDE + VECTORS + vector] = wave[size + x];
        }
    }
}
