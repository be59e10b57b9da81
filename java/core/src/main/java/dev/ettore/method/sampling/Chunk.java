package dev.ettore.method.sampling;

import java.io.Serializable;

/** Consecutive samples of one replicate of a key: the task that one worker takes. Its result depends on nothing else. */
public record Chunk(TermKey key, int replicate, long from, int count) implements Serializable {
    /** The doubles in a chunk's result: the sum of its samples, of their magnitudes, and of their squares. */
    public static final int SUMS = 3;
}
