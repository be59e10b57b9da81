package dev.ettore.method.kinetic;

import java.util.Arrays;

/**
 * A list of products of entries in real space, {@code out += ±i · x · y}, for the greater and the lesser part. Where the line y runs
 * backwards, its conjugate and its other part stand in its place, since {@code Y^≷(t', t) = −Y^≶(t, t')†} on the contour.
 */
final class Products {
    private final boolean backwards;
    private int[] terms = new int[64];
    private int length;

    Products(boolean backwards) {
        this.backwards = backwards;
    }

    /** A negative entry leaves the product out. */
    void include(int out, int x, int y, int sign) {
        if (out < 0 || x < 0 || y < 0) return;
        if (length == terms.length) terms = Arrays.copyOf(terms, 2 * length);
        terms[length++] = 2 * out;
        terms[length++] = 2 * x;
        terms[length++] = 2 * y;
        terms[length++] = sign;
    }

    void add(double[][] out, double[][] x, double[][] y) {
        for (int part = 0; part < 2; part++) add(out[part], x[part], y[backwards ? 1 - part : part]);
    }

    private void add(double[] out, double[] x, double[] y) {
        double turn = backwards ? -1 : 1;
        for (int i = 0; i < length; i += 4) {
            double re = terms[i + 3] * x[terms[i + 1]];
            double im = terms[i + 3] * x[terms[i + 1] + 1];
            double otherRe = y[terms[i + 2]];
            double otherIm = turn * y[terms[i + 2] + 1];
            out[terms[i]] -= re * otherIm + im * otherRe;
            out[terms[i] + 1] += re * otherRe - im * otherIm;
        }
    }
}
