package dev.ettore.bench;

import dev.ettore.numeric.pool.Pool;
import java.util.List;

/** The ratios that lie too near their targets to be read from JMH forks that run seconds apart. */
public final class KernelRatios {
    private static final int PAIRS = 61;
    private static final int POOL_PAIRS = 21;

    /** A turn lasts a second or more, as real runs do: a core that has just been woken is slow. */
    private static final int SLICES = 10;

    /** The branches that one timing walks, about 30 ms of the plain determinants. */
    private static final int BRANCHES = 1 << 15;

    private KernelRatios() {}

    public static void main(String[] args) {
        for (String form : List.of("real", "determinant", "pfaffian")) {
            for (int order : List.of(4, 6))
                Alternation.report(
                        form + " tree, order " + order + ", plain over SIMD",
                        PAIRS,
                        tree(form, order, "plain"),
                        tree(form, order, "tuned"));
        }
        Alternation.report("the pool, 1 thread over 2", POOL_PAIRS, pool(1), pool(2));
        Alternation.report("the same for arithmetic that touches no memory", POOL_PAIRS, arithmetic(1), arithmetic(2));
    }

    /** What the machine itself allows. It is below 2 where cores are shared, as hyperthreads are. */
    private static Runnable arithmetic(int threads) {
        long[] results = new long[1024];
        return () -> new Pool(threads).forEach(results.length, (_, task) -> {
            long a = task;
            long b = 2;
            long c = 3;
            long d = 4;
            for (int i = 0; i < 1_000_000; i++) {
                a += (a >>> 3) ^ i;
                b += (b >>> 5) ^ i;
                c += (c >>> 7) ^ i;
                d += (d >>> 2) ^ i;
            }
            results[task] = a + b + c + d;
        });
    }

    private static Runnable tree(String form, int order, String path) {
        BranchTreeBenchmark benchmark = new BranchTreeBenchmark();
        benchmark.form = form;
        benchmark.order = order;
        benchmark.path = path;
        benchmark.prepare();
        return () -> {
            for (int i = 0; i < BRANCHES >> order; i++) benchmark.sum();
        };
    }

    private static Runnable pool(int threads) {
        PoolBenchmark benchmark = new PoolBenchmark();
        benchmark.threads = threads;
        benchmark.prepare();
        return () -> {
            for (int i = 0; i < SLICES; i++) benchmark.sample();
        };
    }
}
