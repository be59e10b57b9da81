package dev.ettore.cli.input;

import dev.ettore.problem.State;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads NumPy's {@code .npy}, versions 1 to 3: a square array of integers, reals or complex numbers. */
final class NpyReader {
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final int MAX_HEADER = 1 << 16;

    private NpyReader() {}

    static boolean recognises(byte[] bytes) {
        return bytes.length >= 12 && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    static Matrix read(String file, byte[] bytes) {
        if (!recognises(bytes))
            throw new InputException(file, "this is not a .npy file; save one array with numpy.save");
        if (bytes[6] < 1 || bytes[6] > 3) throw new InputException(file, "version " + bytes[6] + " of .npy is unknown");
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int headerStart = bytes[6] == 1 ? 10 : 12;
        int headerLength = bytes[6] == 1 ? Short.toUnsignedInt(buffer.getShort(8)) : buffer.getInt(8);
        if (headerLength < 0 || headerLength > Math.min(MAX_HEADER, bytes.length - headerStart))
            throw new InputException(file, "the header is cut short or damaged");
        String header = new String(bytes, headerStart, headerLength, StandardCharsets.ISO_8859_1);

        if (header.matches("(?s).*'descr':\\s*+'\\|?O.*"))
            throw new InputException(file, "the array holds Python objects; save it with dtype float or complex");
        Matcher type = field(
                file,
                header,
                "descr",
                "'([<>|=])(f[48]|c8|c16|[iu][1248]|b1)'",
                "a real, complex or integer type of at most double precision");
        boolean byColumns = field(file, header, "fortran_order", "(True|False)", "True or False")
                .group(1)
                .equals("True");
        Matcher shape = field(
                file, header, "shape", "\\(\\s*+([1-9]\\d{0,8})L?,\\s*+\\1L?,?\\s*+\\)", "that of a square matrix");
        int size = Integer.parseInt(shape.group(1));
        if (size > Matrix.MAX_SIZE)
            throw new InputException(file, "the matrix has " + size + " rows, past the limit of " + Matrix.MAX_SIZE);
        char kind = type.group(2).charAt(0);
        int width = Integer.parseInt(type.group(2).substring(1));
        int start = headerStart + headerLength;
        if (bytes.length - start != (long) size * size * width) {
            throw new InputException(
                    file,
                    "the header promises " + (long) size * size * width + " bytes of data, but "
                            + (bytes.length - start) + " follow");
        }
        buffer.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int part = kind == 'c' ? width / 2 : width;
        for (int at = start; at < bytes.length; at += part) {
            if (!(Math.abs(value(buffer, at, kind, part)) < 1e29))
                throw new InputException(
                        file, "entry " + (at - start) / width + " of the array is NaN, infinite or too large");
        }
        IntFunction<State.Entries> entries = offset ->
                (i, j) -> value(buffer, start + (byColumns ? j * size + i : i * size + j) * width + offset, kind, part);
        return new Matrix(size, entries.apply(0), kind == 'c' ? entries.apply(part) : (_, _) -> 0);
    }

    private static Matcher field(String file, String header, String key, String pattern, String wanted) {
        Matcher match = Pattern.compile("'" + key + "':\\s*+" + pattern).matcher(header);
        if (!match.find()) throw new InputException(file, "the header's " + key + " is not " + wanted);
        return match;
    }

    private static double value(ByteBuffer buffer, int at, char kind, int width) {
        if (kind == 'f' || kind == 'c') return width == 4 ? buffer.getFloat(at) : buffer.getDouble(at);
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
