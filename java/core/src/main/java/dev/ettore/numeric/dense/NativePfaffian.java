package dev.ettore.numeric.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.ettore.numeric.bindings.PfaffianC;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@link Pfaffian} through the C library in native/. */
public final class NativePfaffian implements Pfaffian {
    private static final int WIDEST = PfaffianC.ETTORE_AVX512();
    private static final int CACHE_LINE = 64;

    private @Nullable Arena arena;
    private MemorySegment input = MemorySegment.NULL;
    private MemorySegment work = MemorySegment.NULL;
    private MemorySegment output = MemorySegment.NULL;

    public static String instructionSet() {
        return List.of("generic", "AVX2", "AVX-512").get(PfaffianC.ettore_best_isa());
    }

    @Override
    public void batch(int size, boolean complex, int count, double[] packed, double[] out) {
        int parts = complex ? 2 : 1;
        int length = count * Pfaffian.packedLength(size, complex);
        reserve(length, PfaffianC.ettore_pfaffian_work(size, parts - 1, 1), (long) count * parts);
        MemorySegment.copy(packed, 0, input, JAVA_DOUBLE, 0, length);
        PfaffianC.ettore_pfaffian_batch(WIDEST, size, parts - 1, count, input, work, output);
        MemorySegment.copy(output, JAVA_DOUBLE, 0, out, 0, count * parts);
    }

    private void reserve(long inputs, long scratch, long outputs) {
        long inputBytes = Math.max(input.byteSize(), inputs * Double.BYTES);
        long workBytes = Math.max(work.byteSize(), scratch * Double.BYTES);
        long outputBytes = Math.max(output.byteSize(), outputs * Double.BYTES);
        if (inputBytes + workBytes + outputBytes == input.byteSize() + work.byteSize() + output.byteSize()) return;
        close();
        // Shared, because the thread that closes a worker's buffers is not the one that used them.
        Arena grown = Arena.ofShared();
        arena = grown;
        input = grown.allocate(inputBytes, CACHE_LINE);
        work = grown.allocate(workBytes, CACHE_LINE);
        output = grown.allocate(outputBytes, CACHE_LINE);
    }

    @Override
    public void close() {
        if (arena != null) arena.close();
        arena = null;
        input = MemorySegment.NULL;
        work = MemorySegment.NULL;
        output = MemorySegment.NULL;
    }
}
