package dev.ettore.method.certificate;

import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Bounds {@code b_k} on the terms of a series, and on what is left of their sum. */
sealed interface TermBounds {
    double term(int order);

    /** {@code Σ_{k > order} b_k}, or infinity. */
    double remainder(int order);

    /** The least order whose remainder is within this error. */
    default OptionalInt orderFor(double error) {
        return Double.isFinite(remainder(0))
                ? IntStream.range(0, 10_000)
                        .filter(order -> remainder(order) <= error)
                        .findFirst()
                : OptionalInt.empty();
    }

    /** {@code scale · ratio^k}: the form of the paper's theorems. */
    record Geometric(double scale, double ratio) implements TermBounds {
        @Override
        public double term(int order) {
            return scale * Math.pow(ratio, order);
        }

        @Override
        public double remainder(int order) {
            return ratio < 1 ? term(order + 1) / (1 - ratio) : Double.POSITIVE_INFINITY;
        }
    }

    /** {@code norm · Π_{j<k} (degree + 2j) · x^k / k!}, whose sum is {@code norm (1 − 2x)^{−degree/2}}. */
    record Rising(double norm, int degree, double x) implements TermBounds {
        private double ratio(int order) {
            return (degree + 2.0 * order) * x / (order + 1);
        }

        @Override
        public double term(int order) {
            double term = norm;
            for (int j = 0; j < order; j++) term *= ratio(j);
            return term;
        }

        /** The ratio of terms tends to 2x from one side, so once it is well below 1 a geometric series covers the rest. */
        @Override
        public double remainder(int order) {
            if (!(2 * x < 1)) return Double.POSITIVE_INFINITY;
            double sum = 0;
            int k = order + 1;
            double term = term(k);
            for (; ratio(k) > (1 + 2 * x) / 2 && k < 1_000_000; k++) {
                sum += term;
                term *= ratio(k);
            }
            return ratio(k) < 1 ? sum + term / (1 - Math.max(ratio(k), 2 * x)) : Double.POSITIVE_INFINITY;
        }
    }
}
