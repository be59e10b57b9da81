package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Remarks;
import dev.ettore.files.text.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads {@code .npz}: NumPy's archive with one square array in it, or SciPy's sparse matrix in any layout that it saves. */
final class NpzReader {
    private static final List<String> SPARSE_LAYOUTS = List.of("csr", "csc", "bsr", "coo", "dia");

    private final String file;
    private final Remarks remarks;
    private final Map<String, byte[]> members = new LinkedHashMap<>();

    private NpzReader(String file, byte[] bytes, Remarks remarks) {
        this.file = file;
        this.remarks = remarks;
        ZipMembers.read(file, bytes).forEach((name, member) -> {
            // macOS adds a file of attributes for each member, under the same extension.
            if (NpyHeader.recognises(member) || (name.endsWith(".npy") && !name.startsWith("__MACOSX/")))
                members.put(name.replaceFirst("\\.npy$", ""), member);
        });
        if (members.isEmpty())
            throw ForeignFormats.refusal(
                    file, "this archive holds no NumPy array; save a spreadsheet as CSV, or a tensor with numpy.save");
    }

    static Matrix read(String file, byte[] bytes, Remarks remarks) {
        NpzReader archive = new NpzReader(file, bytes, remarks);
        return archive.isSparse() ? archive.sparse() : archive.dense();
    }

    /** Any one sign is enough, so that no part of a damaged sparse matrix is taken for a dense one. */
    private boolean isSparse() {
        return members.keySet().containsAll(List.of("data", "indptr"))
                || members.keySet().containsAll(List.of("data", "offsets", "shape"))
                || (members.containsKey("format")
                        && header("format").isOfKind("SU")
                        && SPARSE_LAYOUTS.contains(array("format").text()));
    }

    private InputException fault(String reason) {
        return new InputException(file, reason);
    }

    private String place(String name) {
        return file + ", array " + Text.quote(name);
    }

    private byte[] member(String name) {
        byte[] bytes = members.get(name);
        if (bytes == null) throw fault("the sparse matrix has no array '" + name + "'");
        return bytes;
    }

    private NpyHeader header(String name) {
        return new NpyHeader(place(name), member(name));
    }

    private NpyArray array(String name) {
        return new NpyArray(place(name), member(name));
    }

    private Matrix dense() {
        if (members.size() == 1)
            return array(members.keySet().iterator().next()).matrix();
        SquareArrays arrays = new SquareArrays();
        // Objects and long doubles count, although they cannot be read, or another array would be taken in their place.
        for (String name : members.keySet()) {
            NpyHeader header = header(name);
            arrays.add(name, header.shape(), header.isOfKind("biufcO"));
        }
        return array(arrays.only(
                        file, "save the one that is meant with numpy.save, or a sparse one with save_npz", remarks))
                .matrix();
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
            default -> throw fault("the sparse layout " + Text.quote(format) + " is unknown; save it with tocsr()");
        }
        if (matrix.replaceRealParts(data::inOwnType)) {
            remarks.corrected("repeated entries in their own type");
            if (data.isBoolean()) remarks.note(file + " repeats boolean entries, which count once, as in SciPy");
            else
                remarks.warn(
                        file + " repeats entries whose sum overflows their integer type and wraps round, as in SciPy;"
                                + " build the matrix from floats if they should add up");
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
