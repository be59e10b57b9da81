package dev.ettore.files.text;

import dev.ettore.files.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.Consumer;

/** The one place where bytes become text, so that every format reads a file however it was saved. */
public final class Text {
    private Text() {}

    /** Lines end in LF, and the minus signs and spaces of word processors are the plain ones. */
    public static String decode(String file, byte[] bytes, Consumer<String> notes) {
        Charset charset = charset(bytes);
        String text = new String(bytes, charset);
        if (charset.equals(StandardCharsets.UTF_8) && text.indexOf('\uFFFD') >= 0) {
            text = new String(bytes, Charset.forName("windows-1252"));
            notes.accept(file + " is not UTF-8, so it was read as Windows-1252");
        }
        int start = 0;
        while (text.startsWith("\uFEFF", start)) start++;
        int end = text.length();
        while (end > start && (text.charAt(end - 1) == '\u001A' || text.charAt(end - 1) == 0)) end--;
        text = text.substring(start, end)
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace('\u2212', '-')
                .replace('\u00A0', ' ');
        if (text.indexOf(0) >= 0)
            throw new InputException(file, lineAt(text, text.indexOf(0)), "this is binary data, not text");
        return text;
    }

    /** By the byte-order mark, or else by where the zero bytes of a first ASCII character are. */
    private static Charset charset(byte[] bytes) {
        String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (head.matches("fffe0000|..000000")) return StandardCharsets.UTF_32LE;
        if (head.matches("0000feff|000000..")) return StandardCharsets.UTF_32BE;
        if (head.matches("fffe.*|..00.*")) return StandardCharsets.UTF_16LE;
        return head.matches("feff.*|00.*") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    static long lineAt(String text, int position) {
        return text.chars().limit(position).filter(c -> c == '\n').count() + 1;
    }

    /** What went wrong with a file, without the name of a Java class. */
    public static String describe(IOException e) {
        return switch (e) {
            case NoSuchFileException _ -> "there is no such file or folder";
            case AccessDeniedException _ -> "permission is denied";
            case FileSystemException other ->
                Objects.requireNonNullElse(other.getReason(), "the file system refused it");
            default -> String.valueOf(e.getMessage());
        };
    }

    /** A user's text, cut short and on one line. */
    public static String quote(String text) {
        String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
    }
}
