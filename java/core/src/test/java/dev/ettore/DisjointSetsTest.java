package dev.ettore;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.ettore.numeric.DisjointSets;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DisjointSetsTest {
    @Test
    void itAgreesWithRelabellingEveryMember() {
        Random random = new Random(1);
        int size = 60;
        DisjointSets sets = new DisjointSets(size);
        int[] labels = IntStream.range(0, size).toArray();
        for (int step = 0; step < 2 * size; step++) {
            int a = random.nextInt(size);
            int b = random.nextInt(size);
            sets.union(a, b);
            int kept = Math.min(labels[a], labels[b]);
            int lost = Math.max(labels[a], labels[b]);
            Arrays.setAll(labels, i -> labels[i] == lost ? kept : labels[i]);
            if (step % 10 == 0)
                assertArrayEquals(
                        labels, IntStream.range(0, size).map(sets::find).toArray());
        }
    }
}
