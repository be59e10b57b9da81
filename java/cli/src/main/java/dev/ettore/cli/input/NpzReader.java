package dev.ettore.cli.input;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Reads {@code .npz}: NumPy's archive with one square array in it, or SciPy's sparse matrix in any layout that it saves. */
final class NpzReader {
    private static final int MAX_ARRAYS = 64;

    private final String file;
    private final Map<String, byte[]> members = new LinkedHashMap<>();

    private NpzReader(String file, byte[] bytes) {
        this.file = file;
        long left = Sources.BINARY_BYTES;
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.getName().endsWith(".npy"))
                    throw fault("this archive holds more than NumPy arrays; save a spreadsheet as CSV");
                if (members.size() == MAX_ARRAYS)
                    throw fault("the archive has more arrays than the limit of " + MAX_ARRAYS);
                byte[] member = entry.getSize() > left ? null : zip.readNBytes((int) left + 1);
                if (member == null || member.length > left)
                    throw fault("unpacked, the archive is larger than the limit of " + (Sources.BINARY_BYTES >> 20)
                            + " MiB");
                left -= member.length;
                members.put(entry.getName().replaceFirst("\\.npy$", ""), member);
            }
        } catch (IOException | IllegalArgumentException e) {
            throw fault("the archive is cut short or damaged");
        }
    }

    static boolean recognises(byte[] bytes) {
        return bytes.length >= 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3 && bytes[3] == 4;
    }

    static Matrix read(String file, byte[] bytes, Remarks remarks) {
        NpzReader archive = new NpzReader(file, bytes);
        return archive.members.keySet().containsAll(List.of("format", "data")) || archive.members.containsKey("indptr")
                ? archive.sparse()
                : archive.dense(remarks);
    }

    private InputException fault(String reason) {
        return new InputException(file, reason);
    }

    private NpyArray array(String name) {
        byte[] bytes = members.get(name);
        if (bytes == null) throw fault("the sparse matrix has no array '" + name + "'");
        return new NpyArray(file + ", array " + InputException.quote(name), bytes);
    }

    private Matrix dense(Remarks remarks) {
        if (members.size() == 1)
            return array(members.keySet().iterator().next()).matrix();
        List<String> square =
                members.keySet().stream().filter(name -> array(name).isSquare()).toList();
        if (square.size() != 1) {
            throw fault("the archive must hold one square matrix, but it has " + square.size() + " among "
                    + members.keySet().stream().map(InputException::quote).toList()
                    + "; save the one that is meant with numpy.save");
        }
        remarks.note("the matrix is the array " + InputException.quote(square.getFirst()) + " of " + file);
        return array(square.getFirst()).matrix();
    }

    private long[] indices(String name, int expected) {
        NpyArray array = array(name);
        long[] indices = IntStream.range(0, array.numbers())
                .mapToLong(i -> (long) array.real(i))
                .toArray();
        if (indices.length != expected)
            throw fault(
                    "the array '" + name + "' has " + indices.length + " entries, where " + expected + " are needed");
        return indices;
    }

    private Matrix sparse() {
        long[] shape = indices("shape", 2);
        Matrix.Sparse matrix = new Matrix.Sparse(shape[0], shape[1], this::fault);
        NpyArray data = array("data");
        int count = data.numbers();
        String format = array("format").text();
        switch (format) {
            case "csr", "csc", "bsr" -> compressed(format, (int) shape[0], data, matrix);
            case "coo" -> {
                boolean joined = members.containsKey("coords");
                long[] rows = joined ? indices("coords", 2 * count) : indices("row", count);
                long[] columns = joined ? Arrays.copyOfRange(rows, count, 2 * count) : indices("col", count);
                for (int e = 0; e < count; e++) matrix.add(rows[e], columns[e], data.real(e), data.imaginary(e));
            }
            case "dia" -> diagonals(shape[0], data, count, matrix);
            default ->
                throw fault("the sparse layout " + InputException.quote(format) + " is unknown; save it with tocsr()");
        }
        return matrix.build();
    }

    /** Rows of blocks, which are single entries in CSR. CSC is the CSR of the transpose. */
    private void compressed(String format, int size, NpyArray data, Matrix.Sparse matrix) {
        if (data.shape.size() != (format.equals("bsr") ? 3 : 1)
                || data.shape.stream().skip(1).anyMatch(length -> length == 0))
            throw fault("the array 'data' does not fit the layout " + format);
        int height = format.equals("bsr") ? data.shape.get(1) : 1;
        int width = format.equals("bsr") ? data.shape.get(2) : 1;
        long[] starts = indices("indptr", size / height + 1);
        long[] columns = indices("indices", data.shape.getFirst());
        for (int row = 0; row + 1 < starts.length; row++) {
            if (starts[row] < 0 || starts[row] > starts[row + 1] || starts[row + 1] > columns.length)
                throw fault("the array 'indptr' is damaged");
            for (int e = (int) starts[row] * height * width; e < starts[row + 1] * height * width; e++) {
                long i = (long) row * height + e / width % height;
                long j = columns[e / (height * width)] * width + e % width;
                if (format.equals("csc")) matrix.add(j, i, data.real(e), data.imaginary(e));
                else matrix.add(i, j, data.real(e), data.imaginary(e));
            }
        }
    }

    /** Each diagonal is stored by column, and padded where it leaves the matrix. */
    private void diagonals(long size, NpyArray data, int count, Matrix.Sparse matrix) {
        if (data.shape.size() != 2) throw fault("the array 'data' does not fit the layout dia");
        long[] offsets = indices("offsets", data.shape.getFirst());
        for (int e = 0; e < count; e++) {
            long column = e % data.shape.getLast();
            long row = column - offsets[e / data.shape.getLast()];
            if (row >= 0 && row < size && column < size) matrix.add(row, column, data.real(e), data.imaginary(e));
        }
    }
}
