package dev.ettore.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.bindings.LapackC;
import dev.ettore.numeric.dense.Pfaffian;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One real Pfaffian of a batch, with the copies to and from native memory; and OpenBLAS's LU of the same matrices. */
@State(Scope.Thread)
public class PfaffianBenchmark extends Measured {
    private static final int BATCH = 32;

    @Param({"8", "16", "24", "32"})
    int size;

    private final Pfaffian plain = Backend.plain().pfaffian();
    private final Pfaffian tuned = Backend.tuned().pfaffian();
    private final double[] out = new double[BATCH];
    /** Many batches, so that the branch predictor cannot learn the pivots. */
    private double[][] packed;

    private double[][] dense;
    private int turn;
    private MemorySegment matrix;
    private MemorySegment dimension;
    private MemorySegment pivots;
    private MemorySegment info;

    @Setup
    public void prepare() {
        if (!Objects.requireNonNull(Backend.tuned().paths().get("lapack")).startsWith("live"))
            throw new IllegalStateException("OpenBLAS did not load");
        Random random = new Random(1);
        packed = Stream.generate(() -> random.doubles((long) BATCH * Pfaffian.packedLength(size, false), -1, 1)
                        .toArray())
                .limit(1024 / size)
                .toArray(double[][]::new);
        dense = new double[packed.length][BATCH * size * size];
        for (int b = 0; b < packed.length; b++) {
            for (int m = 0, next = 0; m < BATCH; m++) {
                for (int i = 0; i < size; i++) {
                    for (int j = i + 1; j < size; j++, next++) {
                        dense[b][(m * size + i) * size + j] = packed[b][next];
                        dense[b][(m * size + j) * size + i] = -packed[b][next];
                    }
                }
            }
        }
        Arena arena = Arena.ofAuto();
        matrix = arena.allocate(JAVA_DOUBLE, (long) size * size);
        dimension = arena.allocateFrom(JAVA_INT, size);
        pivots = arena.allocate(JAVA_INT, size);
        info = arena.allocate(JAVA_INT);
    }

    private int next() {
        turn = (turn + 1) % packed.length;
        return turn;
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public double[] plain() {
        plain.batch(size, false, BATCH, packed[next()], out);
        return out;
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public double[] tuned() {
        tuned.batch(size, false, BATCH, packed[next()], out);
        return out;
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void openblasLu() {
        double[] matrices = dense[next()];
        for (int m = 0; m < BATCH; m++) {
            MemorySegment.copy(matrices, m * size * size, matrix, JAVA_DOUBLE, 0, size * size);
            LapackC.dgetrf_(dimension, dimension, matrix, dimension, pivots, info);
        }
    }
}
