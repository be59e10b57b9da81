package dev.ettore.method.sampling;

import java.util.List;

/** Whatever turns chunks into sums: this machine's pool, or a cluster. */
public interface Workforce {
    /** {@link Chunk#SUMS} doubles for each chunk, in order. A stop on the way throws {@code CancellationException}. */
    double[] sample(List<Chunk> chunks);

    /** The operations to hand over at once. A run reports, saves and stops between such slices. */
    double sliceCost();
}
