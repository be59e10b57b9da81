package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

/** The scalar twin of {@link VectorSchurKernel}: one sample after another. */
final class PlainSchurKernel implements SchurKernel {
    @Override
    public boolean determinantStep(Level from, Level to, double[] weight, double[] p, int full, double b) {
        int n = from.size;
        int corner = (full - n) * (full + 1);
        double[] m = from.matrix;
        double[] row = from.first;
        boolean small = false;
        for (int lane = 0; lane < LANES; lane++) {
            small |= scaleFirstRow(from, to, weight, p, corner, b, 1, lane);
            for (int i = 1; i < n; i++) {
                int head = i * n * ENTRY + lane;
                int shift = (corner + i * full) * ENTRY + lane;
                double re = m[head] - b * p[shift];
                double im = m[head + LANES] - b * p[shift + LANES];
                for (int j = 1; j < n; j++) {
                    int source = head + j * ENTRY;
                    int target = ((i - 1) * (n - 1) + j - 1) * ENTRY + lane;
                    to.matrix[target] = m[source] - re * row[2 * j] + im * row[2 * j + 1];
                    to.matrix[target + LANES] = m[source + LANES] - re * row[2 * j + 1] - im * row[2 * j];
                }
            }
        }
        return small;
    }

    @Override
    public boolean pfaffianStep(Level from, Level to, double[] weight, double[] p, int full, double b) {
        int n = from.size;
        int corner = (full - n) * (full + 1);
        double[] m = from.matrix;
        double[] u = from.first;
        double[] v = from.second;
        boolean small = false;
        for (int lane = 0; lane < LANES; lane++) {
            small |= scaleFirstRow(from, to, weight, p, corner, b, 2, lane);
            for (int j = 2; j < n; j++) {
                int source = (n + j) * ENTRY + lane;
                int shift = (corner + full + j) * ENTRY + lane;
                v[2 * j] = m[source] + b * p[shift];
                v[2 * j + 1] = m[source + LANES] + b * p[shift + LANES];
            }
            for (int i = 2; i < n; i++) {
                double uRe = u[2 * i];
                double uIm = u[2 * i + 1];
                double vRe = v[2 * i];
                double vIm = v[2 * i + 1];
                for (int j = i + 1; j < n; j++) {
                    int source = (i * n + j) * ENTRY + lane;
                    int target = ((i - 2) * (n - 2) + j - 2) * ENTRY + lane;
                    to.matrix[target] =
                            m[source] + vRe * u[2 * j] - vIm * u[2 * j + 1] - uRe * v[2 * j] + uIm * v[2 * j + 1];
                    to.matrix[target + LANES] = m[source + LANES]
                            + vRe * u[2 * j + 1]
                            + vIm * u[2 * j]
                            - uRe * v[2 * j + 1]
                            - uIm * v[2 * j];
                }
            }
        }
        return small;
    }

    /** Takes the pivot, in column {@code rest - 1}, into the weight, and divides the rest of row 0 by it. */
    private static boolean scaleFirstRow(
            Level from, Level to, double[] weight, double[] p, int corner, double b, int rest, int lane) {
        double[] m = from.matrix;
        double re = m[(rest - 1) * ENTRY + lane];
        double im = m[(rest - 1) * ENTRY + lane + LANES];
        if (from.size > rest && re * re + im * im < LEAST_PIVOT * LEAST_PIVOT) re = LEAST_PIVOT;
        to.weight[lane] = weight[lane] * re - weight[lane + LANES] * im;
        to.weight[lane + LANES] = weight[lane] * im + weight[lane + LANES] * re;
        if (from.size == rest) return false;
        double scale = 1 / (re * re + im * im);
        for (int j = rest; j < from.size; j++) {
            int shift = (corner + j) * ENTRY + lane;
            double x = m[j * ENTRY + lane] + b * p[shift];
            double y = m[j * ENTRY + lane + LANES] + b * p[shift + LANES];
            from.first[2 * j] = (x * re + y * im) * scale;
            from.first[2 * j + 1] = (y * re - x * im) * scale;
        }
        return scale > 1 / (SMALL_PIVOT * SMALL_PIVOT);
    }

    @Override
    public void trackGrowth(double[] matrix, double[] growth) {
        for (int e = 0; e < matrix.length; e++) growth[e % LANES] += Math.abs(matrix[e]);
    }

    @Override
    public void accumulate(double sign, double[] weight, double[] sum) {
        for (int e = 0; e < ENTRY; e++) sum[e] += sign * weight[e];
    }
}
