package dev.ettore.contour;

/** The two orders of the operators in {@code G(z, z') = −i ⟨T_C c(z) c†(z')⟩}, or in any other function of two contour times. */
public enum Component {
    /** {@code G^>(t, t') = −i ⟨c(t) c†(t')⟩}: z is after z'. */
    GREATER(1),

    /** {@code G^<(t, t') = i ⟨c†(t') c(t)⟩}: z is before z'. */
    LESSER(-1);

    /** The sign that {@code T_C} gives two fermionic operators when it puts them in this order. */
    public final double sign;

    Component(double sign) {
        this.sign = sign;
    }

    public static Component of(ContourTime first, ContourTime second) {
        return first.isAfter(second) ? GREATER : LESSER;
    }

    /** The component wherever z' lies, if z is on this branch and {@linkplain ContourTime#isShortOf short of} it. */
    public static Component withFirstOn(Branch branch) {
        return branch == Branch.BACKWARD ? GREATER : LESSER;
    }

    /** With z and z' exchanged. */
    public Component reversed() {
        return this == GREATER ? LESSER : GREATER;
    }

    /** The z at this time that gives this component with every {@link #second}. */
    public ContourTime first(double time) {
        return new ContourTime(this == GREATER ? Branch.BACKWARD : Branch.FORWARD, time);
    }

    public ContourTime second(double time) {
        return reversed().first(time);
    }
}
