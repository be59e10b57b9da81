package dev.ettore.method.kinetic.equations;

import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Species;
import dev.ettore.method.kinetic.grid.Workers;

/**
 * The two-time Kadanoff–Baym equations, in which collisions damp G away from equal times:
 *
 * <pre>
 * G^≷(t, t') = U [G^≷(t − δ, t') − i δ/2 I^≷(t − δ, t')] − i δ/2 I^≷(t, t')
 * </pre>
 */
record KadanoffBaymStepper(History history) implements Stepper {
    KadanoffBaymStepper(Species species) {
        this(new History(species.bases));
    }

    @Override
    public void step(
            BlockRow next,
            BlockRow green,
            BlockRow integral,
            BlockRow guess,
            BlockRow propagator,
            double delta,
            Workers workers) {
        BlockRow bracket = workers.scratch.copy(green.last(next.slots)).addMinusI(delta / 2, integral.last(next.slots));
        next.addProduct(propagator, bracket, workers).addMinusI(delta / 2, guess.earlierTimes());
    }

    @Override
    public void correct(BlockRow next, BlockRow change, double delta) {
        next.addMinusI(delta / 2, change.earlierTimes());
    }

    @Override
    public BlockRow collisionIntegral(int species, BlockRow selfEnergy, BlockRow green, Convolution convolution) {
        return convolution.of(selfEnergy, green, history.rows(species));
    }

    @Override
    public int integralSlots(int times) {
        return 2 * times;
    }
}
