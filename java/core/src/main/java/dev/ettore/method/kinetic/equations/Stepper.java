package dev.ettore.method.kinetic.equations;

import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Workers;

/**
 * How {@code G^≷(t, t')} moves from {@code t − δ} to t at {@code t' < t}, for one species at a time. See {@link Evolution} for U and I.
 * An integral is a row, or only its last slot, which is {@code I^<(t, t)}.
 */
public interface Stepper {
    /** Adds {@code G^≷(t, t')} to the empty {@code next}, from G and I at {@code t − δ} and a guess for I at t. */
    void step(
            BlockRow next,
            BlockRow green,
            BlockRow integral,
            BlockRow guess,
            BlockRow propagator,
            double delta,
            Workers workers);

    /** Corrects that for a change of the guess. */
    void correct(BlockRow next, BlockRow change, double delta);

    /** As much of {@code I = Σ ∗ G} as its step needs. */
    BlockRow collisionIntegral(int species, BlockRow selfEnergy, BlockRow green, Convolution convolution);

    /** The slots of that, in a window of so many times. */
    int integralSlots(int times);

    /** The earlier rows of G that it needs, by species. */
    History history();
}
