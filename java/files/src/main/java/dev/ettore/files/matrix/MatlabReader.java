package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Sources;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sparse;

/** Reads the one square matrix of a level 5 MAT-file, which MATLAB's {@code -v6} and {@code -v7} and SciPy's {@code savemat} write. */
@SuppressWarnings("ArrayRecordComponent")
record MatlabReader(String file, byte[] bytes) {
    private static final byte[] MAGIC = "MATLAB 5.0 MAT-file".getBytes(StandardCharsets.US_ASCII);
    private static final Set<MatlabType> NOT_NUMBERS = EnumSet.of(
            MatlabType.Cell,
            MatlabType.Structure,
            MatlabType.Object,
            MatlabType.Character,
            MatlabType.Function,
            MatlabType.Opaque);

    /** Also one that is cut within its title, which would pass for text with the number 5.0 in it. */
    static boolean recognises(byte[] bytes) {
        int length = Math.min(bytes.length, MAGIC.length);
        return length > 0 && Arrays.equals(bytes, 0, length, MAGIC, 0, length);
    }

    static Matrix read(String file, byte[] bytes, Remarks remarks) {
        try {
            return new MatlabReader(file, bytes).matrix(remarks);
        } catch (InputException refusal) {
            throw refusal;
        } catch (IOException | RuntimeException e) {
            // MFL wraps what is thrown while it parses, and finds other damage only when an entry is asked for.
            if (e.getCause() instanceof InputException refusal) throw refusal;
            throw damaged(file);
        }
    }

    private static InputException damaged(String file) {
        return new InputException(
                file, "the MATLAB file is cut short or damaged; save the matrix again, with save('h.mat', 'h', '-v7')");
    }

    private InputException fault(String reason) {
        return new InputException(file, reason);
    }

    private Matrix matrix(Remarks remarks) throws IOException {
        SquareArrays arrays = new SquareArrays();
        variables(header -> {
            List<Integer> shape = Arrays.stream(header.getDimensions()).boxed().toList();
            arrays.add(header.getName(), shape, !NOT_NUMBERS.contains(header.getType()));
            return false;
        });
        String name = arrays.only(
                file, "save the one that is meant alone, outside any struct or cell, with save('h.mat', 'h')", remarks);
        us.hebi.matlab.mat.types.Matrix found =
                variables(header -> header.getName().equals(name)).getMatrix(name);
        return found instanceof Sparse sparse ? sparse(sparse) : dense(found);
    }

    private Mat5File variables(Mat5Reader.EntryFilter wanted) throws IOException {
        try (MatlabSource source = new MatlabSource(file, bytes)) {
            return Mat5.newReader(source)
                    .setBufferAllocator(new OnHeap(file))
                    .disableSubsystemProcessing()
                    .setEntryFilter(wanted)
                    .readMat();
        }
    }

    private Matrix dense(us.hebi.matlab.mat.types.Matrix entries) {
        Matrix.requireDenseSize(entries.getNumRows(), file);
        Matrix matrix = new Matrix(entries.getNumRows(), entries::getDouble, entries::getImaginaryDouble);
        matrix.forEach((i, j) -> requireFinite(i, j, matrix.magnitude(i, j)));
        return matrix;
    }

    private Matrix sparse(Sparse entries) {
        Matrix.Sparse matrix = new Matrix.Sparse(entries.getNumRows(), entries.getNumCols(), this::fault);
        entries.forEach((i, j, re, im) -> {
            requireFinite(i, j, Math.abs(re) + Math.abs(im));
            matrix.add(i, j, re, im);
        });
        return matrix.build();
    }

    private void requireFinite(int row, int column, double magnitude) {
        if (!(magnitude < 1e29))
            throw fault("row " + row + ", column " + column + " (counted from 0) is NaN, infinite or too large");
    }

    /** A damaged length must not exhaust the memory. */
    private record OnHeap(String file) implements BufferAllocator {
        @Override
        public ByteBuffer allocate(int length) {
            if (length > Sources.BINARY_BYTES) throw damaged(file);
            return ByteBuffer.allocate(length);
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
