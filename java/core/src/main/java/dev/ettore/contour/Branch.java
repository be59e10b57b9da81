package dev.ettore.contour;

/**
 * The branches of the contour, in the order in which it runs through them. An imaginary branch, for an interacting initial state, would
 * go before both: the order of {@link ContourTime}s follows from this one.
 */
public enum Branch {
    /** Away from time 0, as the ket evolves. Its operators stand to the right of the observable. */
    FORWARD(-1),

    /** Back to time 0. Its operators stand to the left. */
    BACKWARD(1);

    /** The sign that a vertex on it has in {@code [V, A] = V A − A V}: the b of the sums over branches. */
    public final double sign;

    Branch(double sign) {
        this.sign = sign;
    }
}
