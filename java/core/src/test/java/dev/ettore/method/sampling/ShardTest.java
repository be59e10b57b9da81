package dev.ettore.method.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShardTest {
    /** Chunk sizes follow the cost of a sample, which a later release may count differently. */
    @Test
    void aSampleHasOneOwnerWhateverTheChunkSize() {
        TermKey key = new TermKey(0, 0, 0, 1, 3);
        for (long from = 0; from < 20_000; from += 16) {
            Chunk first = new Chunk(key, 7, from, 16);
            List<Shard> owners = IntStream.range(0, 5)
                    .mapToObj(index -> new Shard(index, 5))
                    .filter(shard -> shard.owns(first))
                    .toList();
            assertEquals(1, owners.size());
            Shard owner = owners.getFirst();
            assertTrue(owner.owns(new Chunk(key, 7, from + Shard.room(from) - 16, 16)));
        }
    }
}
