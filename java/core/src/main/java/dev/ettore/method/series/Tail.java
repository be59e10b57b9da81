package dev.ettore.method.series;

import java.util.List;
import java.util.stream.IntStream;

/**
 * An estimate, never a bound, of the orders left out of a series.
 *
 * <p>Orders go in pairs, because every other one may vanish by symmetry. The next pair is the last one times the
 * geometric mean of two ratios: that of the last two pairs' values, and that of their envelopes, which cannot be small
 * by accident. Where nothing is seen to fall, the factorial law of the {@link Prior} still serves for a short time or
 * a faint signal. The constants were fitted on exact series; docs/theory.md says how.
 */
final class Tail {
    /** A pair may be small by accident, so its ratio is taken as at least this share of the ratio before. */
    private static final double LEAST_SLOWING = 0.5;

    /** Stands for the ratio before the first, in units of (λt)². */
    private static final double FIRST_RATIO = 0.13;

    /** A value counts as seen once it is this many standard errors. */
    private static final double SEEN = 2;

    /** For a series of fewer than two pairs, which only a fixed order gives. */
    private static final double SHORT_SAFETY = 1.5;

    private static final double SLOWEST_RATIO = 0.8;
    /** An envelope below this fraction of the observable's norm may be nothing but rounding. */
    private static final double SILENCE = 1e-7;

    /** The most that a resonance is taken to lift a silent series by. */
    private static final double RESONANT_GAIN = 1e4;

    private final List<Term> terms;
    private final Prior prior;
    private final double norm;
    private final double lambdaT;

    /** The terms start at order 0. */
    Tail(List<Term> terms, Prior prior) {
        this.terms = terms;
        this.prior = prior;
        norm = prior.norm();
        lambdaT = prior.lambdaT();
    }

    /** Infinite if the terms are not seen to fall. */
    double estimate() {
        return estimate(true);
    }

    /** What the estimate could come down to with more samples. */
    double floor() {
        return estimate(false);
    }

    private double estimate(boolean noisy) {
        int top = terms.size() - 1;
        double unseen = prior.factorialTail(norm, 0, top);
        if (top < 2) return unseen;
        if (envelope(top) <= SILENCE * norm) return Math.min(unseen, silent(top));
        return Math.min(unseen, top < 4 ? afterOnePair(top) : geometric(top, noisy));
    }

    private double afterOnePair(int top) {
        double ratio = Math.max(4 * envelope(top) / norm, lambdaT * lambdaT);
        return ratio < SLOWEST_RATIO ? SHORT_SAFETY * envelope(top) * ratio / (1 - ratio) : Double.POSITIVE_INFINITY;
    }

    private double geometric(int top, boolean noisy) {
        double before = top < 6 ? FIRST_RATIO * lambdaT * lambdaT : ratio(top - 2, noisy);
        double least = LEAST_SLOWING * Math.min(fall(), before);
        double ratio = Math.max(ratio(top, noisy), least);
        if (!(Math.min(fall(), ratio) < SLOWEST_RATIO)) return continued(top);
        double last = Math.max(size(top, noisy), least * size(top - 2, noisy));
        return last * Math.min(fall(), Math.sqrt(ratio * Math.min(fall(), 1)));
    }

    /** How a pair's size compares with that of the last one below it that stands out of its noise, for each step. */
    private double ratio(int pair, boolean noisy) {
        for (int k = pair - 2; k >= 2; k -= 2) {
            if (size(k, false) > 0) return Math.pow(size(pair, noisy) / size(k, true), 2.0 / (pair - k));
        }
        return noisy || size(pair, false) > 0 ? Double.POSITIVE_INFINITY : 0;
    }

    /** The factorial law, from whichever of the last four envelopes gives the most. */
    private double continued(int top) {
        return IntStream.rangeClosed(top - 3, top)
                .mapToDouble(k -> prior.factorialTail(terms.get(k).envelope(), k, top))
                .max()
                .orElseThrow();
    }

    /** Zeros alone prove nothing, since the signal may need a longer chain of vertices. */
    private double silent(int top) {
        double loudest = IntStream.rangeClosed(1, top)
                .mapToDouble(k -> terms.get(k).envelope())
                .max()
                .orElseThrow();
        if (loudest > 10 * SILENCE * norm) return envelope(top);
        return top >= 4 && prior.silenceHolds()
                ? Math.min(continued(top), RESONANT_GAIN * loudest)
                : Double.POSITIVE_INFINITY;
    }

    /** The last pair's envelope over that of the pair before. */
    double fall() {
        int top = terms.size() - 1;
        return top < 4 ? 1 : envelope(top) / envelope(top - 2);
    }

    /** {@code |T_k| + |T_k−1|}, with the noise counted in, or else only as far as they stand out of it. */
    private double size(int k, boolean noisy) {
        double size = 0;
        for (Term term : terms.subList(k - 1, k + 1)) {
            double noise = term.deviation() + term.systematic() / SEEN;
            size += noisy
                    ? Math.hypot(term.value(), noise)
                    : Math.sqrt(Math.max(0, term.value() * term.value() - SEEN * SEEN * noise * noise));
        }
        return size;
    }

    /** The share of the estimate that would be left after one more pair. */
    double nextShare() {
        int top = terms.size() - 1;
        return top < 4 ? 1 : Math.min(1, estimate() / size(top, true));
    }

    private double envelope(int k) {
        return terms.get(k).envelope() + terms.get(k - 1).envelope();
    }
}
