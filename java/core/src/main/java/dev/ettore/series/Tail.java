package dev.ettore.series;

import java.util.List;
import java.util.stream.IntStream;

/**
 * An estimate, never a bound, of the orders left out of a series.
 *
 * <p>Orders go in pairs, because every other one may vanish by symmetry. The pairs are taken to fall geometrically, by
 * the ratio of their envelopes, or by twice that of their values where signs cancel so much that this is less. The
 * pair before the last is extrapolated too, in case the last is small by accident. Where nothing is seen to fall, the factorial law of the {@link Prior}
 * still serves for a short time or a faint signal.
 */
final class Tail {
    private static final double SAFETY = 1.5;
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
        return estimate(1);
    }

    /** What the estimate could come down to with more samples. */
    double floor() {
        return estimate(-1);
    }

    private double estimate(int noise) {
        int top = terms.size() - 1;
        double unseen = prior.factorialTail(norm, 0, top);
        if (top < 2) return unseen;
        return Math.min(unseen, envelope(top) <= SILENCE * norm ? silent(top) : geometric(top, noise));
    }

    private double geometric(int top, int noise) {
        double ratio = top < 4
                ? Math.max(4 * envelope(top) / norm, lambdaT * lambdaT)
                : Math.min(envelope(top) / envelope(top - 2), measuredRatio(top, noise));
        if (!(ratio < SLOWEST_RATIO)) return top < 4 ? Double.POSITIVE_INFINITY : continued(top);
        double next = Math.max(size(top, noise), top < 4 ? envelope(top) : size(top - 2, noise) * ratio / 2) * ratio;
        return SAFETY * next / (1 - ratio);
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

    /**
     * Twice the largest of the last two ratios. A pair that is lost in its noise says nothing about the ratio, so those
     * below it are used; its noise still enters the tail as its size. The first ratio alone counts double.
     */
    private double measuredRatio(int top, int noise) {
        int last = top;
        while (last >= 6 && size(last, -1) == 0) last -= 2;
        double largest = 0;
        for (int k = last; k >= 4 && k >= last - 2; k -= 2) {
            if (size(k - 2, -1) == 0) return noise > 0 ? Double.POSITIVE_INFINITY : 2 * largest;
            largest = Math.max(largest, size(k, noise) / size(k - 2, -noise));
        }
        return top < 6 ? 4 * largest + lambdaT * lambdaT / 2 : 2 * largest;
    }

    /** Whether the next orders would be far less noisy than the last ones. */
    boolean fallsSteeply() {
        int top = terms.size() - 1;
        return top < 4 || envelope(top) <= envelope(top - 2) / 4;
    }

    /** The last pair's envelope over that of the pair before. */
    double fall() {
        int top = terms.size() - 1;
        return top < 4 ? 1 : envelope(top) / envelope(top - 2);
    }

    /** {@code |T_k| + |T_k−1|}, with two standard errors added or taken off. */
    private double size(int k, int noise) {
        double size = 0;
        for (Term term : terms.subList(k - 1, k + 1))
            size += Math.max(0, Math.abs(term.value()) + noise * (2 * term.deviation() + term.systematic()));
        return size;
    }

    private double envelope(int k) {
        return terms.get(k).envelope() + terms.get(k - 1).envelope();
    }
}
