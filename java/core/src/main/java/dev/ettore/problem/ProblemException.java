package dev.ettore.problem;

/** A problem or setting that is malformed, unphysical or past a stated limit. */
public final class ProblemException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String place;
    private final String reason;

    /** A fault at {@code place}, such as {@code model.size}; {@code reason} is a sentence without its full stop. */
    public ProblemException(String place, String reason) {
        super(place + ": " + reason);
        this.place = place;
        this.reason = reason;
    }

    /** Where the fault is: a key of the problem file, or a position in a text. */
    public String place() {
        return place;
    }

    /** What is wrong. */
    public String reason() {
        return reason;
    }
}
