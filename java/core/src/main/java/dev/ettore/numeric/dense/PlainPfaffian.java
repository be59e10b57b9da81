package dev.ettore.numeric.dense;

/** The Java twin of {@link NativePfaffian}: Parlett–Reid elimination with partial pivoting. */
public final class PlainPfaffian implements Pfaffian {
    private double[] re = new double[0];
    private double[] im = new double[0];

    @Override
    public void batch(int size, boolean complex, int count, double[] packed, double[] out) {
        for (int matrix = 0; matrix < count; matrix++) {
            double x = eliminate(size, complex, packed, matrix * Pfaffian.packedLength(size, complex));
            double y = 0;
            for (int k = 0; k + 1 < size; k += 2) {
                int pivot = k * size + k + 1;
                double pivotIm = complex ? im[pivot] : 0;
                double next = x * re[pivot] - y * pivotIm;
                y = x * pivotIm + y * re[pivot];
                x = next;
            }
            out[complex ? 2 * matrix : matrix] = x;
            if (complex) out[2 * matrix + 1] = y;
        }
    }

    /** Leaves the pivots at (k, k + 1) for even k, and returns the sign of the swaps, or 0 for an odd size. */
    private double eliminate(int n, boolean complex, double[] packed, int from) {
        if (re.length < n * n) {
            re = new double[n * n];
            im = new double[n * n];
        }
        int next = from;
        for (int i = 0; i < n; i++) {
            for (int j = i + 1; j < n; j++) {
                re[i * n + j] = packed[next++];
                if (complex) im[i * n + j] = packed[next++];
            }
        }
        double sign = n % 2 == 0 ? 1 : 0;
        for (int k = 0; k + 2 < n; k += 2) {
            int best = k + 1;
            double largest = 0;
            for (int j = k + 1; j < n; j++) {
                double size = Math.abs(re[k * n + j]) + (complex ? Math.abs(im[k * n + j]) : 0);
                if (size > largest) {
                    largest = size;
                    best = j;
                }
            }
            if (largest == 0) continue;
            if (best != k + 1) {
                swap(re, n, k, best);
                if (complex) swap(im, n, k, best);
                sign = -sign;
            }
            if (complex) updateComplex(n, k);
            else updateReal(n, k);
        }
        return sign;
    }

    private static void swap(double[] a, int n, int k, int p) {
        int row = (k + 1) * n;
        exchange(a, k * n + k + 1, k * n + p, 1);
        for (int j = k + 2; j < p; j++) exchange(a, row + j, j * n + p, -1);
        a[row + p] = -a[row + p];
        for (int j = p + 1; j < n; j++) exchange(a, row + j, p * n + j, 1);
    }

    private static void exchange(double[] a, int x, int y, double sign) {
        double kept = a[x];
        a[x] = sign * a[y];
        a[y] = sign * kept;
    }

    private void updateReal(int n, int k) {
        int u = k * n;
        int v = u + n;
        double inverse = 1 / re[u + k + 1];
        for (int i = k + 2; i < n; i++) {
            double ui = re[u + i] * inverse;
            double vi = re[v + i] * inverse;
            for (int j = i + 1; j < n; j++) re[i * n + j] += vi * re[u + j] - ui * re[v + j];
        }
    }

    private void updateComplex(int n, int k) {
        int u = k * n;
        int v = u + n;
        double size = Math.abs(re[u + k + 1]) + Math.abs(im[u + k + 1]);
        double x = re[u + k + 1] / size;
        double y = im[u + k + 1] / size;
        double scale = 1 / (size * (x * x + y * y));
        for (int i = k + 2; i < n; i++) {
            double uRe = (re[u + i] * x + im[u + i] * y) * scale;
            double uIm = (im[u + i] * x - re[u + i] * y) * scale;
            double vRe = (re[v + i] * x + im[v + i] * y) * scale;
            double vIm = (im[v + i] * x - re[v + i] * y) * scale;
            for (int j = i + 1; j < n; j++) {
                re[i * n + j] += vRe * re[u + j] - vIm * im[u + j] - uRe * re[v + j] + uIm * im[v + j];
                im[i * n + j] += vRe * im[u + j] + vIm * re[u + j] - uRe * im[v + j] - uIm * re[v + j];
            }
        }
    }

    @Override
    public void close() {}
}
