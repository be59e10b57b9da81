package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;

/** An array in NumPy's {@code .npy} format, versions 1 to 3, of integers, reals, complex numbers or one short text. */
final class NpyArray {
    final List<Integer> shape;

    private final String file;
    private final ByteBuffer buffer;
    private final boolean byColumns;
    private final char kind;
    private final int width;
    private final int start;

    NpyArray(String file, byte[] bytes) {
        this.file = file;
        NpyHeader header = new NpyHeader(file, bytes);
        if (header.isOfKind("O"))
            throw new InputException(
                    file,
                    "the array holds Python objects; save it with dtype float or complex, or a sparse one with save_npz");
        Matcher type = header.field(
                "descr",
                "'([<>|=])(f[248]|c8|c16|[iu][1248]|b1|[SU]\\d{1,3})'",
                "a real, complex or integer type of at most double precision");
        byColumns = header.field("fortran_order", "(True|False)", "True or False")
                .group(1)
                .equals("True");
        shape = header.shape();
        kind = type.group(2).charAt(0);
        width = Integer.parseInt(type.group(2).substring(1)) * (kind == 'U' ? 4 : 1);
        start = header.dataStart;
        buffer = ByteBuffer.wrap(bytes)
                .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    /** It looks at the header alone. */
    void requireMatrix() {
        if (!SquareArrays.isSquare(shape))
            throw new InputException(file, "the header's shape is not that of a square matrix");
        Matrix.requireDenseSize(shape.getFirst(), file);
        requireNumbers();
    }

    private void requireNumbers() {
        if (kind == 'S' || kind == 'U')
            throw new InputException(file, "the header's descr is not a real, complex or integer type");
    }

    Matrix matrix() {
        requireMatrix();
        int size = shape.getFirst();
        numbers();
        return new Matrix(size, (i, j) -> real(i * size + j), (i, j) -> imaginary(i * size + j));
    }

    /** Checks that it is whole and holds finite numbers, and returns how many. */
    int numbers() {
        requireNumbers();
        double count = shape.stream().mapToDouble(length -> length).reduce(1, (a, b) -> a * b);
        int given = buffer.limit() - start;
        if (given != count * width)
            throw new InputException(
                    file, "the header promises " + (long) (count * width) + " bytes of data, but " + given + " follow");
        for (int at = 0; at < given; at += part()) {
            if (!(Math.abs(value(start + at)) < 1e29))
                throw new InputException(file, "entry " + at / width + " of the array is NaN, infinite or too large");
        }
        return (int) count;
    }

    String text() {
        return new String(buffer.array(), start, buffer.limit() - start, StandardCharsets.ISO_8859_1).replace("\0", "");
    }

    /** The index runs through the array with its last axis fastest, whatever the layout. */
    double real(int index) {
        return value(offset(index));
    }

    double imaginary(int index) {
        return kind == 'c' ? value(offset(index) + part()) : 0;
    }

    boolean isBoolean() {
        return kind == 'b';
    }

    /** What NumPy's arithmetic in this type makes of a sum of entries: booleans saturate, and integers wrap round. */
    double inOwnType(double sum) {
        if (isBoolean()) return sum == 0 ? 0 : 1;
        if (kind != 'i' && kind != 'u') return sum;
        double range = Math.scalb(1.0, 8 * width);
        double lowest = kind == 'u' ? 0 : -range / 2;
        return sum - range * Math.floor((sum - lowest) / range);
    }

    private int offset(int index) {
        if (!byColumns) return start + index * width;
        int position = 0;
        int left = index;
        for (int axis = shape.size() - 1; axis >= 0; axis--) {
            position = position * shape.get(axis) + left % shape.get(axis);
            left /= shape.get(axis);
        }
        return start + position * width;
    }

    private int part() {
        return kind == 'c' ? width / 2 : width;
    }

    private double value(int at) {
        if (kind == 'f' && width == 2) return Float.float16ToFloat(buffer.getShort(at));
        if (kind == 'f' || kind == 'c') return part() == 4 ? buffer.getFloat(at) : buffer.getDouble(at);
        long signed =
                switch (width) {
                    case 1 -> buffer.get(at);
                    case 2 -> buffer.getShort(at);
                    case 4 -> buffer.getInt(at);
                    default -> buffer.getLong(at);
                };
        return signed < 0 && kind == 'u' ? (double) signed + Math.scalb(1.0, 8 * width) : (double) signed;
    }
}
