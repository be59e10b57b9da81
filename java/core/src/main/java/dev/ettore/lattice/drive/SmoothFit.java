package dev.ettore.lattice.drive;

import dev.ettore.numeric.ChebyshevSeries;
import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;

/**
 * The polynomial nearest to a signal, by least squares, across many points of a schedule. What is left, δ, changes sign too fast to act
 * fully: on a response R it gives {@code ∫ δ R = D R − ∫ D R'}, where D is the integral of δ so far.
 */
final class SmoothFit {
    /** Chosen; {@code DenseInputTest} checks the fit. */
    private static final int MOST_DEGREE = 12;

    /** Two nodes between each pair of points, as a share of their distance from its middle. */
    private static final double GAUSS_NODE = 0.5 / Math.sqrt(3);

    /** As {@link ChebyshevSeries} has it. */
    final double[] series;

    /** An estimate of the largest |D|. */
    final double drift;

    /** Across these times, between each two of which the signal is smooth. */
    SmoothFit(Signal signal, List<Double> times) {
        int terms = 1 + Math.min(MOST_DEGREE, times.size() / 2);
        int nodes = 2 * (times.size() - 1);
        double length = times.getLast() - times.getFirst();
        double[] places = new double[nodes];
        double[] values = new double[nodes];
        double[] roots = new double[nodes];
        double[][] polynomials = new double[nodes][];
        for (int i = 0; i < nodes; i++) {
            double width = times.get(i / 2 + 1) - times.get(i / 2);
            double time = times.get(i / 2) + width * (i % 2 == 0 ? 0.5 - GAUSS_NODE : 0.5 + GAUSS_NODE);
            places[i] = 2 * (time - times.getFirst()) / length - 1;
            values[i] = signal.at(time);
            roots[i] = Math.sqrt(width / 2);
            polynomials[i] = ChebyshevSeries.polynomials(terms, places[i], roots[i]);
        }
        series = new QRDecomposition(new Array2DRowRealMatrix(polynomials, false))
                .getSolver()
                .solve(new ArrayRealVector(values).ebeMultiply(new ArrayRealVector(roots)))
                .toArray();
        double largest = 0;
        double integral = 0;
        for (int i = 0; i < nodes; i++) {
            integral += roots[i] * roots[i] * (values[i] - ChebyshevSeries.value(series, places[i]));
            largest = Math.max(largest, Math.abs(integral));
        }
        // The nodes do not see δ within one pair of points, so each middle is looked at too.
        double within = 0;
        for (int i = 1; i < times.size(); i++) {
            double middle = (times.get(i - 1) + times.get(i)) / 2;
            double left =
                    signal.at(middle) - ChebyshevSeries.value(series, 2 * (middle - times.getFirst()) / length - 1);
            within = Math.max(within, Math.abs(left) * (times.get(i) - times.get(i - 1)));
        }
        drift = largest + within;
    }
}
