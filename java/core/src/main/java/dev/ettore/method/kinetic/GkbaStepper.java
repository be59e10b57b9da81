package dev.ettore.method.kinetic;

import java.util.List;

/**
 * The generalised Kadanoff–Baym ansatz (GKBA) with Hartree–Fock propagators, {@code G^≷(t, t') = U G^≷(t − δ, t')}. Collisions act at
 * equal times alone, so it needs no earlier row of G. See Lipavský, Špička and Velický, "Generalized Kadanoff–Baym ansatz for deriving
 * quantum transport equations" (1986).
 */
final class GkbaStepper implements Stepper {
    @Override
    public void step(
            Strip next, Strip green, Strip integral, Strip guess, Strip propagator, double delta, Workers workers) {
        next.addProduct(propagator, green.last(next.slots), workers);
    }

    @Override
    public void correct(Strip next, Strip change, double delta) {}

    @Override
    public Strip collisionIntegral(int species, Strip selfEnergy, Strip green, Convolution convolution) {
        return convolution.atEqualTimes(selfEnergy, green);
    }

    @Override
    public int integralSlots(int times) {
        return 1;
    }

    @Override
    public History history() {
        return new History(List.of());
    }
}
