package dev.ettore.method.kinetic.equations;

import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Workers;
import java.util.List;

/**
 * The generalised Kadanoff–Baym ansatz (GKBA) with Hartree–Fock propagators, {@code G^≷(t, t') = U G^≷(t − δ, t')}. Collisions act at
 * equal times alone, so it needs no earlier row of G. See Lipavský, Špička and Velický, "Generalized Kadanoff–Baym ansatz for deriving
 * quantum transport equations" (1986).
 */
final class GkbaStepper implements Stepper {
    @Override
    public void step(
            BlockRow next,
            BlockRow green,
            BlockRow integral,
            BlockRow guess,
            BlockRow propagator,
            double delta,
            Workers workers) {
        next.addProduct(propagator, green.last(next.slots), workers);
    }

    @Override
    public void correct(BlockRow next, BlockRow change, double delta) {}

    @Override
    public BlockRow collisionIntegral(int species, BlockRow selfEnergy, BlockRow green, Convolution convolution) {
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
