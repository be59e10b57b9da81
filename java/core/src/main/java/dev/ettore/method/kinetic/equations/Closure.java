package dev.ettore.method.kinetic.equations;

import dev.ettore.method.kinetic.system.KineticSystem;
import java.util.Locale;

/**
 * The ways to close the equations, each a {@link SelfEnergy} and a {@link Stepper}. UNDAMPED is the GKBA with Hartree–Fock propagators, and DAMPED the
 * two-time equations. 2 is second Born, and 3 adds the third order. Checkpoints hold their values in this order.
 */
public enum Closure {
    UNDAMPED_2,
    DAMPED_2,
    UNDAMPED_3,
    DAMPED_3;

    public SelfEnergy selfEnergy(KineticSystem system) {
        return switch (this) {
            case UNDAMPED_2, DAMPED_2 -> LadderSelfEnergy.secondBorn(system);
            case UNDAMPED_3, DAMPED_3 -> LadderSelfEnergy.thirdOrder(system);
        };
    }

    public Stepper stepper(KineticSystem system) {
        return switch (this) {
            case UNDAMPED_2, UNDAMPED_3 -> new GkbaStepper();
            case DAMPED_2, DAMPED_3 -> new KadanoffBaymStepper(system.species);
        };
    }

    /** Its name in a result. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
