package dev.ettore.cli.input;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Bad input, as one sentence that names the file, the place and the cause. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InputException(String where, String reason) {
        super(where + ": " + reason);
    }

    InputException(String file, long line, String reason) {
        this(file + ", line " + line, reason);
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
    static String quote(String text) {
        String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
    }
}
