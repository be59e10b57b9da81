package dev.ettore.contour.keldysh;

import static dev.ettore.contour.keldysh.SchurKernel.LEAST_PIVOT;
import static dev.ettore.numeric.kernel.Lanes.LANES;

/** The scalar twin of {@link VectorRealTreeKernel}: one sample after another. */
final class PlainRealTreeKernel implements RealTreeKernel {
    @Override
    public void step(double[] m, double[] weight, double[] p, int full, double b, Level to, double[] growth) {
        int n = to.size + 1;
        int corner = (full - n) * (full + 1) * LANES;
        for (int lane = 0; lane < LANES; lane++) {
            double pivot = Math.abs(m[lane]) < LEAST_PIVOT ? LEAST_PIVOT : m[lane];
            double inverse = 1 / pivot;
            to.weight[lane] = weight[lane] * pivot * pivot;
            for (int j = 1; j < n; j++)
                to.row[j - 1] = (m[j * LANES + lane] + b * p[corner + j * LANES + lane]) * inverse;
            double rows = 0;
            double columns = 0;
            for (int i = 1; i < n; i++) {
                int head = i * n * LANES + lane;
                double column = m[head] - b * p[corner + i * full * LANES + lane];
                rows += to.row[i - 1] * to.row[i - 1];
                columns += column * column;
                for (int j = 1; j < n; j++)
                    to.matrix[((i - 1) * (n - 1) + j - 1) * LANES + lane] =
                            m[head + j * LANES] - column * to.row[j - 1];
            }
            growth[lane] += rows * columns;
        }
    }

    @Override
    public void close(double[] m, double[] weight, double[] p, int full, double sign, double[] sum) {
        int row = full * LANES;
        for (int lane = 0; lane < LANES; lane++) {
            int at = (full - 3) * (full + 1) * LANES + lane;
            for (int b = 1; b >= -1; b -= 2) {
                double right = m[LANES + lane] + b * p[at + LANES];
                double farRight = m[2 * LANES + lane] + b * p[at + 2 * LANES];
                double below = m[3 * LANES + lane] - b * p[at + row];
                double farBelow = m[6 * LANES + lane] - b * p[at + 2 * row];
                double minor = m[lane] * m[4 * LANES + lane] - below * right;
                double upper = m[lane] * m[5 * LANES + lane] - below * farRight;
                double lower = m[lane] * m[7 * LANES + lane] - farBelow * right;
                double link = p[at + 2 * row + LANES] * upper - p[at + row + 2 * LANES] * lower;
                sum[lane] += 2 * b * sign * weight[lane] * minor * link;
            }
        }
    }
}
