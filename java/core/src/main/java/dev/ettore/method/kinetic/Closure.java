package dev.ettore.method.kinetic;

import java.util.Locale;

/** The ways to close the equations: the order of the self-energy, and whether it also acts away from equal times. */
public enum Closure {
    UNDAMPED_2(2, false),
    DAMPED_2(2, true),
    UNDAMPED_3(3, false),
    DAMPED_3(3, true);

    final int order;

    /** Otherwise G leaves equal times by the mean field alone, which is the generalised Kadanoff–Baym ansatz. */
    final boolean isDamped;

    Closure(int order, boolean isDamped) {
        this.order = order;
        this.isDamped = isDamped;
    }

    /** Its name in a result. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
