package dev.ettore.bench;

import dev.ettore.lattice.majorana.Factor;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.MonomialBatch;
import dev.ettore.numeric.kernel.BitKernel;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Commutation and sign of one monomial against a batch of 1,024, for each monomial. */
@State(Scope.Thread)
public class CommutatorBenchmark extends Measured {
    private static final int BATCH = 1024;

    @Param({"120"})
    int modes;

    @Param({"plain", "tuned"})
    String path;

    private final long[] relations = new long[BATCH];
    private BitKernel kernel;
    private MonomialBatch batch;
    private Factor factor;

    @Setup
    public void prepare() {
        Random random = new Random(1);
        kernel = backend(path).bits();
        batch = new MonomialBatch(modes, BATCH);
        for (int i = 0; i < BATCH; i++)
            batch.set(
                    i,
                    Monomial.of(random.ints(0, 2 * modes)
                            .distinct()
                            .limit(8)
                            .sorted()
                            .toArray()));
        factor = new Factor(Monomial.of(1, modes / 2, modes, 2 * modes - 1), MonomialBatch.wordsFor(modes));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public long[] relate() {
        batch.relate(factor, BATCH, kernel, relations);
        return relations;
    }
}
