package dev.ettore.numeric.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link ClosingKernel} with SIMD lanes across a block's members. */
public final class VectorClosingKernel implements ClosingKernel {
    private static final VectorSpecies<Float> SPECIES =
            VectorSpeciesChoice.FLOATS.length() > MEMBERS ? FloatVector.SPECIES_256 : VectorSpeciesChoice.FLOATS;
    private static final int WIDTH = SPECIES.length();

    @Override
    public void add(float[] table, int first, int[] blocks, int count, float u, float[] weights, float[] sums) {
        for (int b = 0; b < count; b++) {
            for (int member = 0; member < MEMBERS; member += WIDTH) {
                int at = first + blocks[b] * BLOCK + member;
                int to = 2 * MEMBERS * blocks[b] + member;
                addOne(table, at, u, weights[0], weights[1], sums, to);
                addOne(table, at + 2 * MEMBERS, u, weights[2], weights[3], sums, to);
            }
        }
    }

    private static void addOne(float[] table, int at, float u, float weightRe, float weightIm, float[] sums, int to) {
        FloatVector x = FloatVector.broadcast(SPECIES, u);
        FloatVector re = fromArray(SPECIES, table, at + 7 * POWER)
                .fma(x, fromArray(SPECIES, table, at + 6 * POWER))
                .fma(x, fromArray(SPECIES, table, at + 5 * POWER))
                .fma(x, fromArray(SPECIES, table, at + 4 * POWER))
                .fma(x, fromArray(SPECIES, table, at + 3 * POWER))
                .fma(x, fromArray(SPECIES, table, at + 2 * POWER))
                .fma(x, fromArray(SPECIES, table, at + POWER))
                .fma(x, fromArray(SPECIES, table, at));
        int next = at + MEMBERS;
        FloatVector im = fromArray(SPECIES, table, next + 7 * POWER)
                .fma(x, fromArray(SPECIES, table, next + 6 * POWER))
                .fma(x, fromArray(SPECIES, table, next + 5 * POWER))
                .fma(x, fromArray(SPECIES, table, next + 4 * POWER))
                .fma(x, fromArray(SPECIES, table, next + 3 * POWER))
                .fma(x, fromArray(SPECIES, table, next + 2 * POWER))
                .fma(x, fromArray(SPECIES, table, next + POWER))
                .fma(x, fromArray(SPECIES, table, next));
        re.mul(weightRe).sub(im.mul(weightIm)).add(fromArray(SPECIES, sums, to)).intoArray(sums, to);
        im.mul(weightRe)
                .add(re.mul(weightIm))
                .add(fromArray(SPECIES, sums, to + MEMBERS))
                .intoArray(sums, to + MEMBERS);
    }
}
