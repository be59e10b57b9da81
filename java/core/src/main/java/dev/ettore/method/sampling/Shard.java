package dev.ettore.method.sampling;

/** One of several jobs that share a run's chunks. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(0, 1);

    /** Samples are dealt out in blocks of this size. It is part of checkpoint format 1, so that shards of any release fit together. */
    private static final int BLOCK = 4096;

    /** The most samples that a chunk from this index can take, and still have one owner. A whole run keeps to it too, so as to round alike. */
    public static long room(long from) {
        return BLOCK - from % BLOCK;
    }

    /** Blocks are dealt out in turn, starting at another shard for each order so that short keys spread too. */
    public boolean owns(Chunk chunk) {
        long serial = (chunk.from() / BLOCK + chunk.key().order()) * Tally.REPLICATES + chunk.replicate();
        return serial % count == index;
    }
}
