package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The header of NumPy's {@code .npy} format, versions 1 to 3, whatever the array holds. */
final class NpyHeader {
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final int MAX_LENGTH = 1 << 16;

    /** They hold any header. An array that is made from them alone can tell its type and shape. */
    static final int HEAD_BYTES = MAX_LENGTH + 12;

    final int dataStart;

    private final String file;
    private final String text;

    NpyHeader(String file, byte[] bytes) {
        this.file = file;
        if (!recognises(bytes))
            throw new InputException(file, "this is not a .npy file; save one array with numpy.save");
        if (bytes[6] < 1 || bytes[6] > 3) throw new InputException(file, "version " + bytes[6] + " of .npy is unknown");
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int start = bytes[6] == 1 ? 10 : 12;
        int length = bytes[6] == 1 ? Short.toUnsignedInt(buffer.getShort(8)) : buffer.getInt(8);
        if (length < 0 || length > Math.min(MAX_LENGTH, bytes.length - start))
            throw new InputException(file, "the header is cut short or damaged");
        text = new String(bytes, start, length, StandardCharsets.ISO_8859_1);
        dataStart = start + length;
    }

    static boolean recognises(byte[] bytes) {
        return bytes.length >= 12 && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    Matcher field(String key, String pattern, String wanted) {
        Matcher match = Pattern.compile("'" + key + "':\\s*+" + pattern).matcher(text);
        if (!match.find()) throw new InputException(file, "the header's " + key + " is not " + wanted);
        return match;
    }

    List<Integer> shape() {
        String lengths = field("shape", "\\(((?:\\s*+\\d{1,9}+(?!\\d)L?,?){0,64})\\s*+\\)", "that of a square matrix")
                .group(1);
        return Pattern.compile("\\d++")
                .matcher(lengths)
                .results()
                .map(length -> Integer.valueOf(length.group()))
                .toList();
    }

    /** Whether the type is one of these, by NumPy's letters for the kinds. Records are of no kind. */
    boolean isOfKind(String letters) {
        return text.matches("(?s).*'descr':\\s*+'[<>|=]?[" + letters + "].*");
    }
}
