package dev.ettore.method.series.error;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The truncation error {@code |Σ_{k>K} T_k|} of the terms of order 0 to K: an estimate, never a bound.
 *
 * <p>Orders go in pairs, because every other one may vanish by symmetry. A ratio test extrapolates the last pair:
 *
 * <pre>
 * tail = P_K min(e, √(r min(e, 1))),   r = P_K / P_{K−2},   e = E_K / E_{K−2}
 * </pre>
 *
 * with {@code P_k = |T_k| + |T_{k−1}|}, and {@code E_k} the same sum of envelopes. Where neither ratio shows a fall,
 * the factorial law {@code |T_k| = |T_{k−1}| max(legs, degree) λt / k} still serves for a short time or a faint signal.
 */
record Tail(List<Term> terms, Prior prior, Constants constants) {
    /**
     * Those in use were chosen. {@code ci/fit-tail} fits them on exact series, and docs/validation.md compares the two.
     *
     * @param leastSlowing a pair may be small by accident, so r is at least this share of the ratio before
     * @param firstRatio stands for the ratio before the first, in units of (λt)²
     * @param significance the standard errors by which a term must stand out of its noise
     * @param slowestRatio a ratio above this shows no fall
     * @param onePairRatio the ratio of a series with one pair, in units of its envelope over the observable's norm
     * @param onePairSafety the factor on the geometric sum of such a series, which only a fixed order gives
     * @param legs the ways in which one more vertex can join, in the factorial law
     */
    record Constants(
            double leastSlowing,
            double firstRatio,
            double significance,
            double slowestRatio,
            double onePairRatio,
            double onePairSafety,
            double legs) {
        static final Constants IN_USE = new Constants(0.5, 0.13, 2, 0.8, 4, 1.5, 4);
    }

    // Chosen, since the fit's series never vanish. The weak links and frozen states of ci/check-coverage check them.
    /** An envelope below this share of the observable's norm may be nothing but rounding. */
    private static final double ROUNDING = 1e-7;

    /** An envelope above this share is surely more. */
    private static final double SIGNAL = 10 * ROUNDING;

    /** The most that a resonance is taken to lift terms of the size of rounding by. */
    private static final double RESONANT_GAIN = 1e4;

    /** Infinite if the terms are not seen to fall. */
    double estimate() {
        return estimate(true);
    }

    /** What the estimate could come down to with more samples. */
    double floor() {
        return estimate(false);
    }

    /** The ratio e. */
    double envelopeRatio() {
        return top() < 4 ? 1 : envelope(top()) / envelope(top() - 2);
    }

    /** The share of the estimate that would be left after one more pair. */
    double nextShare() {
        return top() < 4 ? 1 : Math.min(1, estimate() / pair(top(), true));
    }

    private int top() {
        return terms.size() - 1;
    }

    private double estimate(boolean noisy) {
        double aPriori = factorialLaw(prior.norm(), 0);
        if (top() < 2) return aPriori;
        if (envelope(top()) <= ROUNDING * prior.norm()) return Math.min(aPriori, afterZeros());
        return Math.min(aPriori, top() < 4 ? afterOnePair() : ratioTest(noisy));
    }

    private double afterOnePair() {
        double last = envelope(top());
        double ratio = Math.max(constants.onePairRatio * last / prior.norm(), prior.lambdaT() * prior.lambdaT());
        if (!(ratio < constants.slowestRatio)) return Double.POSITIVE_INFINITY;
        return constants.onePairSafety * last * ratio / (1 - ratio);
    }

    private double ratioTest(boolean noisy) {
        int top = top();
        double e = envelopeRatio();
        double before = top < 6 ? constants.firstRatio * prior.lambdaT() * prior.lambdaT() : ratio(top - 2, noisy);
        double least = constants.leastSlowing * Math.min(e, before);
        double r = Math.max(ratio(top, noisy), least);
        if (!(Math.min(e, r) < constants.slowestRatio)) return factorialLawFromEnvelopes();
        double last = Math.max(pair(top, noisy), least * pair(top - 2, noisy));
        return last * Math.min(e, Math.sqrt(r * Math.min(e, 1)));
    }

    /** The ratio for each step, from the last pair below this one that stands out of its noise. */
    private double ratio(int order, boolean noisy) {
        for (int k = order - 2; k >= 2; k -= 2) {
            if (pair(k, false) > 0) return Math.pow(pair(order, noisy) / pair(k, true), 2.0 / (order - k));
        }
        return noisy || pair(order, false) > 0 ? Double.POSITIVE_INFINITY : 0;
    }

    /** Zeros alone prove nothing, since the signal may need a longer chain of vertices. */
    private double afterZeros() {
        double largest =
                terms.stream().skip(1).mapToDouble(Term::envelope).max().orElseThrow();
        if (largest > SIGNAL * prior.norm()) return envelope(top());
        if (top() < 4 || !prior.zerosPersist()) return Double.POSITIVE_INFINITY;
        return Math.min(factorialLawFromEnvelopes(), RESONANT_GAIN * largest);
    }

    /** From whichever of the last two pairs' orders gives the most. */
    private double factorialLawFromEnvelopes() {
        return IntStream.rangeClosed(top() - 3, top())
                .mapToDouble(k -> factorialLaw(terms.get(k).envelope(), k))
                .max()
                .orElseThrow();
    }

    /** The tail if the term of this order has this size, to six digits or 400 orders. Past the norm it is infinite. */
    private double factorialLaw(double size, int order) {
        double term = size;
        double sum = 0;
        for (int k = order + 1; k <= top() + 400 && term > 1e-6 * sum && sum <= prior.norm(); k++) {
            term *= Math.max(constants.legs, prior.degree()) * prior.lambdaT() / k;
            if (k > top()) sum += term;
        }
        return sum <= prior.norm() ? sum : Double.POSITIVE_INFINITY;
    }

    /** {@code P_k}, with the noise counted in, or else only as far as its terms stand out of it. */
    private double pair(int k, boolean noisy) {
        double z = constants.significance;
        double size = 0;
        for (Term term : terms.subList(k - 1, k + 1)) {
            double noise = term.deviation() + term.systematic() / z;
            size += noisy
                    ? Math.hypot(term.value(), noise)
                    : Math.sqrt(Math.max(0, term.value() * term.value() - z * z * noise * noise));
        }
        return size;
    }

    /** {@code E_k}. */
    private double envelope(int k) {
        return terms.get(k).envelope() + terms.get(k - 1).envelope();
    }
}
