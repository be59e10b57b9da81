package dev.ettore.numeric.kernel;

/** The layout of a batch of samples. A "run" is one number for each sample, side by side, so that it loads as vectors. */
public final class Lanes {
    /** Samples in a batch. The same on every CPU, so that the draws are too. */
    public static final int LANES = 16;

    /** The doubles in one complex entry: a run of real parts, and then a run of imaginary ones. */
    public static final int ENTRY = 2 * LANES;

    private Lanes() {}
}
