package dev.ettore.bench;

import java.util.List;

/** The ratios that lie too near their targets to be read from JMH forks that run seconds apart. */
public final class KernelRatios {
    private static final int PAIRS = 61;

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
        Alternation.report("the pool, 1 thread over 2", PAIRS, pool(1), pool(2));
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
        return benchmark::sample;
    }
}
