package dev.ettore.series;

import dev.ettore.numeric.RandomStream;
import java.io.Serializable;

/**
 * One term of one series: the unit that samples are drawn for and kept under.
 *
 * @param member the disorder realization and mixture component
 * @param tier how tightly the light cone was cut, since samples from different regions must not mix
 */
public record Cell(int member, int tier, int observable, double time, int order) implements Serializable {
    /** The random stream of one replicate. */
    long stream(long seed, int replicate) {
        long stream = RandomStream.derive(RandomStream.derive(seed, member), observable);
        return RandomStream.derive(
                RandomStream.derive(stream, Double.doubleToLongBits(time)),
                (long) order * Tally.REPLICATES + replicate);
    }

    Cell atOrder(int other) {
        return new Cell(member, tier, observable, time, other);
    }
}
