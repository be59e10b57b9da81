package dev.ettore.method.propagation;

import java.util.Arrays;

/**
 * A table's terms that are above the cut, each filed under the next gate of a {@link GateGroup} that it anticommutes with.
 * A gate's terms are a linked list of chunks from one pool, which is read in long strides and leaves no garbage.
 */
final class Agenda {
    private static final int CHUNK = 16;
    private static final int NONE = -1;

    /** By gate: one past its latest entry, or 0 if it has none. */
    private final int[] ends = new int[GateGroup.MAX_GATES];

    private int freeChunk = NONE;
    private int usedChunks;

    /** By chunk: the end of the chunk before it in a gate's list, or the next free chunk. */
    private int[] links = new int[4];

    private int[] positions = new int[links.length * CHUNK];
    private long[] patterns = new long[positions.length];

    long bytes() {
        return (long) Integer.BYTES * (links.length + positions.length) + (long) Long.BYTES * patterns.length;
    }

    /** Files a term. Bit g of its pattern is set for each gate g still to come that it anticommutes with. */
    void add(int position, long pattern) {
        int gate = Long.numberOfTrailingZeros(pattern);
        int entry = ends[gate];
        if (entry % CHUNK == 0) entry = openChunk(entry);
        positions[entry] = position;
        patterns[entry] = pattern;
        ends[gate] = entry + 1;
    }

    private int openChunk(int before) {
        int chunk = freeChunk;
        if (chunk != NONE) {
            freeChunk = links[chunk];
        } else {
            chunk = usedChunks++;
            if (chunk == links.length) grow();
        }
        links[chunk] = before;
        return chunk * CHUNK;
    }

    private void grow() {
        links = Arrays.copyOf(links, links.length + links.length / 4);
        positions = Arrays.copyOf(positions, links.length * CHUNK);
        patterns = Arrays.copyOf(patterns, positions.length);
    }

    /** Moves one gate's terms into a list. */
    void take(int gate, DueTerms out) {
        out.size = 0;
        for (int end = ends[gate]; end != 0; ) {
            int chunk = (end - 1) / CHUNK;
            out.reserve(CHUNK);
            System.arraycopy(positions, chunk * CHUNK, out.positions, out.size, CHUNK);
            System.arraycopy(patterns, chunk * CHUNK, out.patterns, out.size, CHUNK);
            out.size += end - chunk * CHUNK;
            end = links[chunk];
            links[chunk] = freeChunk;
            freeChunk = chunk;
        }
        ends[gate] = 0;
    }
}
