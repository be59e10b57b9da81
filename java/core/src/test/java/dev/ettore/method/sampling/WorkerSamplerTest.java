package dev.ettore.method.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;

import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Moments;
import java.lang.reflect.Proxy;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class WorkerSamplerTest {
    private final Set<Estimator.Sampler> open = new HashSet<>();

    private final class Tracked implements Estimator.Sampler {
        Tracked() {
            open.add(this);
        }

        @Override
        public void sample(int observable, double time, int order, long stream, long from, int count, Moments out) {}

        @Override
        public void close() {
            open.remove(this);
        }
    }

    private Estimator opensTracked() {
        return (Estimator) Proxy.newProxyInstance(
                Estimator.class.getClassLoader(), new Class<?>[] {Estimator.class}, (_, _, _) -> new Tracked());
    }

    @Test
    void aCollectionReplacesTheSamplerAndNoneStaysOpen() {
        try (WorkerSampler worker = new WorkerSampler(opensTracked(), Deadline.never())) {
            Estimator.Sampler before = worker.get();
            System.gc();
            Estimator.Sampler after = worker.get();
            assertNotSame(before, after);
            assertEquals(Set.of(after), open);
        }
        assertEquals(Set.of(), open);
    }
}
