package dev.ettore.files;

/** Bad input, as one sentence that names the file, the place and the cause. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InputException(String where, String reason) {
        super(where + ": " + reason);
    }

    public InputException(String file, long line, String reason) {
        this(file + ", line " + line, reason);
    }
}
