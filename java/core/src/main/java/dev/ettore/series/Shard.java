package dev.ettore.series;

/** One of several jobs that share a run's chunks. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(0, 1);

    /** Chunks are dealt out in turn, starting at another shard for each order so that short cells spread too. */
    boolean owns(Chunk chunk, int chunkSize) {
        long serial = (chunk.from() / chunkSize + chunk.cell().order()) * Tally.REPLICATES + chunk.replicate();
        return serial % count == index;
    }
}
