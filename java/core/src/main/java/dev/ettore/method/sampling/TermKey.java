package dev.ettore.method.sampling;

import dev.ettore.numeric.random.RandomStream;
import java.io.Serializable;

/**
 * One term of one series: the unit that samples are drawn for and kept under.
 *
 * @param member the disorder realization and mixture component
 * @param definition flags for the choices that change what the term is, since samples of different terms must not mix. Checkpoints hold them
 */
public record TermKey(int member, int definition, int observable, double time, int order) implements Serializable {
    /** The light cone is the one for very small errors. */
    public static final int WIDE_CONE = 1;

    /** The light cone keeps sites for their mean field. Release 1 drew its samples without them. */
    public static final int MEAN_FIELD_SITES = 2;

    /**
     * The run left the order and the samples open, so the series may be formed in the way that is least noisy: around
     * the time average of the mean field, and with correlations split into their connected parts and the rest.
     */
    public static final int TUNED = 4;

    /** Times the variant of the lattice that stands in for a larger one. */
    public static final int TORUS = 256;

    /** The random stream of one replicate. */
    long stream(long seed, int replicate) {
        long stream = RandomStream.derive(RandomStream.derive(seed, member), observable);
        return RandomStream.derive(
                RandomStream.derive(stream, Double.doubleToLongBits(time)),
                (long) order * Tally.REPLICATES + replicate);
    }

    /** The key of the first observable of its family, whose stream it shares. */
    public TermKey leader(Estimator estimator) {
        int first = estimator.family(observable)[0];
        return first == observable ? this : new TermKey(member, definition, first, time, order);
    }
}
