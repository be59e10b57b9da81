package dev.ettore.method.kinetic.system;

import static dev.ettore.method.kinetic.grid.BlockRow.GREATER;
import static dev.ettore.method.kinetic.grid.BlockRow.LESSER;

import java.util.Arrays;

/**
 * A list of products of entries in real space, {@code out^≷ += ±i x^≷ y^≷}. Where the line y runs backwards they are
 * {@code out^≷ += ±i x^≷ (y^≶)*}, since {@code y^≶(t', t) = −y^≶(t, t')†}.
 */
final class Products {
    private final boolean backwards;

    /** Four numbers for each product: where out, x and y are, and the sign. */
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
        add(out[GREATER], x[GREATER], y[backwards ? LESSER : GREATER]);
        add(out[LESSER], x[LESSER], y[backwards ? GREATER : LESSER]);
    }

    private void add(double[] out, double[] x, double[] y) {
        double conjugation = backwards ? -1 : 1;
        for (int i = 0; i < length; i += 4) {
            double re = terms[i + 3] * x[terms[i + 1]];
            double im = terms[i + 3] * x[terms[i + 1] + 1];
            double otherRe = y[terms[i + 2]];
            double otherIm = conjugation * y[terms[i + 2] + 1];
            out[terms[i]] -= re * otherIm + im * otherRe;
            out[terms[i] + 1] += re * otherRe - im * otherIm;
        }
    }
}
