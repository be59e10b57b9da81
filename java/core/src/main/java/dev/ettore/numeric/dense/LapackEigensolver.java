package dev.ettore.numeric.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.ettore.numeric.bindings.LapackC;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** {@link Eigensolver} through LAPACK's {@code zheev}, or {@code zheevd} from a chosen size, where that is faster. */
public final class LapackEigensolver implements Eigensolver {
    private static final int DIVIDE_AND_CONQUER_FROM = 32;

    private static final long POLL_NANOSECONDS = 10_000_000;

    /** The calls under way. OpenBLAS unmaps its buffers at exit, which would crash one that a run left behind. */
    private static final AtomicInteger CALLS = new AtomicInteger();

    static {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(LapackEigensolver::awaitCalls));
        } catch (IllegalStateException alreadyExiting) {
            // Then whoever still computes holds the exit up, in a hook of their own.
        }
    }

    private static void awaitCalls() {
        while (isBusy()) LockSupport.parkNanos(POLL_NANOSECONDS);
    }

    public static boolean isBusy() {
        return CALLS.get() > 0;
    }

    @Override
    public Spectrum solve(double[][] matrix) {
        int n = matrix.length;
        CALLS.incrementAndGet();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment a = arena.allocate(JAVA_DOUBLE, 2L * n * n);
            for (int column = 0; column < n; column++) {
                for (int row = 0; row < n; row++) {
                    a.setAtIndex(JAVA_DOUBLE, 2L * column * n + 2L * row, matrix[column][row]);
                    a.setAtIndex(JAVA_DOUBLE, 2L * column * n + 2L * row + 1, -matrix[column][n + row]);
                }
            }
            MemorySegment values = arena.allocate(JAVA_DOUBLE, n);
            int info = diagonalise(arena, n, a, values);
            if (info != 0)
                throw new ArithmeticException("LAPACK could not diagonalise the matrix (info = " + info + ")");
            double[][] vectors = new double[n][2 * n];
            for (int column = 0; column < n; column++) {
                for (int row = 0; row < n; row++) {
                    vectors[row][column] = a.getAtIndex(JAVA_DOUBLE, 2L * column * n + 2L * row);
                    vectors[row][n + column] = a.getAtIndex(JAVA_DOUBLE, 2L * column * n + 2L * row + 1);
                }
            }
            return new Spectrum(values.toArray(JAVA_DOUBLE), vectors);
        } finally {
            CALLS.decrementAndGet();
        }
    }

    private static int diagonalise(Arena arena, int n, MemorySegment a, MemorySegment values) {
        boolean divide = n >= DIVIDE_AND_CONQUER_FROM;
        int complexWork = divide ? n * n + 66 * n + 4160 : 65 * n;
        int realWork = divide ? 2 * n * n + 5 * n + 1 : 3 * n;
        int integerWork = 5 * n + 3;
        MemorySegment job = arena.allocateFrom("V");
        MemorySegment triangle = arena.allocateFrom("L");
        MemorySegment size = arena.allocateFrom(JAVA_INT, n);
        MemorySegment work = arena.allocate(JAVA_DOUBLE, 2L * complexWork);
        MemorySegment lwork = arena.allocateFrom(JAVA_INT, complexWork);
        MemorySegment rwork = arena.allocate(JAVA_DOUBLE, realWork);
        MemorySegment info = arena.allocate(JAVA_INT);
        if (divide) {
            MemorySegment lrwork = arena.allocateFrom(JAVA_INT, realWork);
            MemorySegment iwork = arena.allocate(JAVA_INT, integerWork);
            MemorySegment liwork = arena.allocateFrom(JAVA_INT, integerWork);
            LapackC.zheevd_(
                    job, triangle, size, a, size, values, work, lwork, rwork, lrwork, iwork, liwork, info, 1, 1);
        } else {
            LapackC.zheev_(job, triangle, size, a, size, values, work, lwork, rwork, info, 1, 1);
        }
        return info.get(JAVA_INT, 0);
    }
}
