package dev.ettore.numeric.kernel;

/** The scalar twin of {@link VectorClosingKernel}. */
public final class PlainClosingKernel implements ClosingKernel {
    @Override
    public void add(float[] table, int first, int[] blocks, int count, float u, float[] weights, float[] sums) {
        for (int b = 0; b < count; b++) {
            for (int member = 0; member < MEMBERS; member++) {
                int to = 2 * MEMBERS * blocks[b] + member;
                for (int part = 0; part < 4; part += 2) {
                    int at = first + blocks[b] * BLOCK + part * MEMBERS + member;
                    float re = value(table, at, u);
                    float im = value(table, at + MEMBERS, u);
                    sums[to] += weights[part] * re - weights[part + 1] * im;
                    sums[to + MEMBERS] += weights[part] * im + weights[part + 1] * re;
                }
            }
        }
    }

    private static float value(float[] table, int at, float u) {
        float value = 0;
        for (int power = PolynomialKernel.TERMS - 1; power >= 0; power--) value = value * u + table[at + power * POWER];
        return value;
    }
}
