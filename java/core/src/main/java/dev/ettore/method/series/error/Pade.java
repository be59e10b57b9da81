package dev.ettore.method.series.error;

import dev.ettore.method.MajoranaObservable;
import dev.ettore.result.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/**
 * Resums a series by Padé approximants. It answers only when three of them agree, and none has a pole near the
 * coupling, both for the terms as measured and for the terms redrawn within their noise.
 */
public final class Pade {
    // All chosen, and checked by the resummed problems of ci/check-coverage.
    private static final int REDRAWS = 32;

    /** The denominator must stay above this, at so many couplings from 0 up. */
    private static final double LEAST_DENOMINATOR = 0.25;

    private static final int POLE_CHECKS = 50;

    /** The widest error that is reported, as a share of the observable's norm. */
    private static final double WIDEST = 0.1;

    private Pade() {}

    public static Optional<Estimate.Resummation> resum(
            List<Term> all, double systematic, MajoranaObservable observable) {
        // Odd orders that vanish by symmetry would make the approximants singular; the series is then one in λ².
        List<Term> odd = everyOther(all, 1);
        double zero = PartialSum.VERTEX_ERROR * observable.norm();
        boolean isEven = odd.stream()
                .allMatch(term -> Math.abs(term.value()) <= PartialSum.SIGNIFICANT * term.deviation() + zero);
        List<Term> terms = isEven ? everyOther(all, 0) : all;
        int top = terms.size() - 1;
        if (top < 3) return Optional.empty();
        double[] c = terms.stream().mapToDouble(Term::value).toArray();
        double value = approximant(c, top - top / 2, top / 2);
        double spread = Math.max(
                Math.abs(value - approximant(c, top - 1 - (top - 1) / 2, (top - 1) / 2)),
                Math.abs(value - approximant(c, top - 1 - top / 2, top / 2 + 1)));
        Random random = new Random(0);
        double squares = 0;
        for (int draw = 0; draw < REDRAWS; draw++) {
            double[] redrawn = terms.stream()
                    .mapToDouble(term -> term.value() + term.deviation() * random.nextGaussian())
                    .toArray();
            squares += Math.pow(approximant(redrawn, top - top / 2, top / 2) - value, 2);
        }
        // Odd orders that were too small to fit may still be real, so they are added as they stand.
        List<Term> aside = isEven ? odd : List.of();
        // So few redraws can come out narrow by luck, so the plain sum's noise is the least.
        double variance = Math.max(squares / REDRAWS + variance(aside), variance(all));
        double oddTail = aside.isEmpty() ? 0 : Math.abs(aside.getLast().value());
        value += aside.stream().mapToDouble(Term::value).sum();
        // The 2 is chosen, and checked by the coverage sweep.
        double error = 2 * spread + oddTail + PartialSum.HALF_WIDTH * Math.sqrt(variance) + systematic;
        boolean stable = error <= WIDEST * observable.norm()
                && Math.abs(value - observable.constant()) <= observable.norm() + error;
        return stable ? Optional.of(new Estimate.Resummation(value, error)) : Optional.empty();
    }

    private static List<Term> everyOther(List<Term> terms, int first) {
        return IntStream.iterate(first, k -> k < terms.size(), k -> k + 2)
                .mapToObj(terms::get)
                .toList();
    }

    private static double variance(List<Term> terms) {
        return terms.stream()
                .mapToDouble(term -> term.deviation() * term.deviation())
                .sum();
    }

    /** The [above/below] approximant at 1, or NaN if it is singular or its denominator comes near 0 on the way there. */
    private static double approximant(double[] c, int above, int below) {
        RealMatrix system = MatrixUtils.createRealMatrix(below, below);
        double[] right = new double[below];
        for (int i = 0; i < below; i++) {
            right[i] = -c[above + 1 + i];
            for (int j = 0; j < below && j <= above + i; j++) system.setEntry(i, j, c[above + i - j]);
        }
        DecompositionSolver solver = new LUDecomposition(system, Double.MIN_NORMAL).getSolver();
        if (!solver.isNonSingular()) return Double.NaN;
        double[] q = MathArrays.concatenate(
                new double[] {1}, solver.solve(new ArrayRealVector(right)).toArray());
        PolynomialFunction denominator = new PolynomialFunction(q);
        for (int step = 1; step <= POLE_CHECKS; step++)
            if (!(denominator.value((double) step / POLE_CHECKS) > LEAST_DENOMINATOR)) return Double.NaN;
        return Arrays.stream(MathArrays.convolve(q, c), 0, above + 1).sum() / denominator.value(1);
    }
}
