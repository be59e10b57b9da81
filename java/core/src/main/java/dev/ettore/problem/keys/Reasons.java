package dev.ettore.problem.keys;

/** The words by which a reason tells more than that the target was missed. They stay with a result through any copy of it. */
public final class Reasons {
    /** Starts the reason of a result that has no value. */
    public static final String UNKNOWN = "no value is known: ";

    /** Starts the reason of a result whose error may be too small, so that no target makes it converged. */
    public static final String DOUBTED = "its error cannot be trusted: ";

    /** Starts the reason of an average that no other method would bring nearer. */
    public static final String DISORDER = "the realizations differ by more than the target";

    /** Ends a refusal that is one method's own. The engine puts the methods that would run in its place. */
    public static final String OTHER_METHOD = "; try another method";

    private Reasons() {}

    /** The reason without {@link #UNKNOWN}. */
    public static String cause(String reason) {
        return reason.startsWith(UNKNOWN) ? reason.substring(UNKNOWN.length()) : reason;
    }

    public static String unknown(String reason) {
        return reason.startsWith(UNKNOWN) ? reason : UNKNOWN + reason;
    }
}
