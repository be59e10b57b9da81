package dev.ettore.numeric.dense;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.ettore.numeric.kernel.ProductKernel;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Optional;

/**
 * {@link ProductKernel} through {@code zgemm}. The call is linked here, since only a critical one can work on Java's own arrays, and
 * the generated bindings have none.
 */
public final class BlasProductKernel implements ProductKernel {
    private static final String NAME = "cblas_zgemm";
    private static final int ROW_MAJOR = 101;
    private static final int AS_IT_IS = 111;
    private static final int ADJOINT = 113;
    private static final MemorySegment ONE = MemorySegment.ofArray(new double[] {1, 0});
    private static final MethodHandle ZGEMM = Linker.nativeLinker()
            .downcallHandle(
                    FunctionDescriptor.ofVoid(
                            JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, ADDRESS, JAVA_INT,
                            ADDRESS, JAVA_INT, ADDRESS, ADDRESS, JAVA_INT),
                    Linker.Option.critical(true));

    private final MemorySegment address;

    private BlasProductKernel(MemorySegment address) {
        this.address = address;
    }

    /** LAPACK must be loaded. Nothing, if it came without this routine. */
    public static Optional<ProductKernel> find() {
        return SymbolLookup.loaderLookup().find(NAME).map(BlasProductKernel::new);
    }

    @Override
    public void add(
            int rows,
            int columns,
            int inner,
            double factor,
            double[] a,
            int aAt,
            int aStride,
            double[] b,
            int bAt,
            int bStride,
            double[] c,
            int cAt,
            int cStride) {
        Matrix left = Matrix.of(a, aAt, aStride, rows, inner);
        Matrix right = Matrix.of(b, bAt, bStride, inner, columns);
        call(factor, left, right, AS_IT_IS, Matrix.of(c, cAt, cStride, rows, columns));
    }

    @Override
    public void addAdjoint(
            int rows,
            int columns,
            int inner,
            double factor,
            double[] a,
            int aAt,
            int aStride,
            double[] b,
            int bAt,
            int bStride,
            double[] c,
            int cAt,
            int cStride) {
        Matrix left = Matrix.of(a, aAt, aStride, rows, inner);
        Matrix right = Matrix.of(b, bAt, bStride, columns, inner);
        call(factor, left, right, ADJOINT, Matrix.of(c, cAt, cStride, rows, columns));
    }

    /** Its stride counts complex numbers. */
    private record Matrix(MemorySegment entries, int stride, int rows, int columns) {
        /** Fails unless the whole matrix lies in the array, which C would not check. */
        static Matrix of(double[] array, int at, int stride, int rows, int columns) {
            long bytes = Double.BYTES * ((rows - 1L) * stride + 2L * columns);
            return new Matrix(
                    MemorySegment.ofArray(array).asSlice((long) Double.BYTES * at, bytes), stride / 2, rows, columns);
        }
    }

    private void call(double factor, Matrix a, Matrix b, int operationOnB, Matrix c) {
        try {
            ZGEMM.invokeExact(
                    address,
                    ROW_MAJOR,
                    AS_IT_IS,
                    operationOnB,
                    c.rows,
                    c.columns,
                    a.columns,
                    MemorySegment.ofArray(new double[] {factor, 0}),
                    a.entries,
                    a.stride,
                    b.entries,
                    b.stride,
                    ONE,
                    c.entries,
                    c.stride);
        } catch (Throwable e) {
            throw new IllegalStateException(NAME + " could not be called", e);
        }
    }
}
