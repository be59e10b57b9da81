package dev.ettore.cli.input;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An array in NumPy's {@code .npy} format, versions 1 to 3, of integers, reals, complex numbers or one short text. */
final class NpyArray {
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final int MAX_HEADER = 1 << 16;

    /** They hold any header. An array that is made from them alone can tell its type and shape. */
    static final int HEAD_BYTES = MAX_HEADER + 12;

    final List<Integer> shape;

    private final String file;
    private final ByteBuffer buffer;
    private final boolean byColumns;
    private final char kind;
    private final int width;
    private final int start;

    NpyArray(String file, byte[] bytes) {
        this.file = file;
        if (!recognises(bytes))
            throw new InputException(file, "this is not a .npy file; save one array with numpy.save");
        if (bytes[6] < 1 || bytes[6] > 3) throw new InputException(file, "version " + bytes[6] + " of .npy is unknown");
        buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int headerStart = bytes[6] == 1 ? 10 : 12;
        int headerLength = bytes[6] == 1 ? Short.toUnsignedInt(buffer.getShort(8)) : buffer.getInt(8);
        if (headerLength < 0 || headerLength > Math.min(MAX_HEADER, bytes.length - headerStart))
            throw new InputException(file, "the header is cut short or damaged");
        String header = new String(bytes, headerStart, headerLength, StandardCharsets.ISO_8859_1);
        if (header.matches("(?s).*'descr':\\s*+'\\|?O.*"))
            throw new InputException(
                    file,
                    "the array holds Python objects; save it with dtype float or complex, or a sparse one with save_npz");
        Matcher type = field(
                file,
                header,
                "descr",
                "'([<>|=])(f[48]|c8|c16|[iu][1248]|b1|[SU]\\d{1,3})'",
                "a real, complex or integer type of at most double precision");
        byColumns = field(file, header, "fortran_order", "(True|False)", "True or False")
                .group(1)
                .equals("True");
        String lengths = field(
                        file,
                        header,
                        "shape",
                        "\\(((?:\\s*+\\d{1,9}+(?!\\d)L?,?){0,4})\\s*+\\)",
                        "that of a square matrix")
                .group(1);
        shape = Pattern.compile("\\d++")
                .matcher(lengths)
                .results()
                .map(length -> Integer.valueOf(length.group()))
                .toList();
        kind = type.group(2).charAt(0);
        width = Integer.parseInt(type.group(2).substring(1)) * (kind == 'U' ? 4 : 1);
        start = headerStart + headerLength;
        buffer.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    static boolean recognises(byte[] bytes) {
        return bytes.length >= 12 && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    private static Matcher field(String file, String header, String key, String pattern, String wanted) {
        Matcher match = Pattern.compile("'" + key + "':\\s*+" + pattern).matcher(header);
        if (!match.find()) throw new InputException(file, "the header's " + key + " is not " + wanted);
        return match;
    }

    boolean isSquare() {
        return shape.size() == 2 && shape.getFirst() > 0 && shape.getFirst().equals(shape.getLast());
    }

    /** It looks at the header alone. */
    void requireMatrix() {
        if (!isSquare()) throw new InputException(file, "the header's shape is not that of a square matrix");
        if (shape.getFirst() > Matrix.MAX_SIZE)
            throw new InputException(
                    file, "the matrix has " + shape.getFirst() + " rows, past the limit of " + Matrix.MAX_SIZE);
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
