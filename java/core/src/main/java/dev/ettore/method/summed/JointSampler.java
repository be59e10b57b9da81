package dev.ettore.method.summed;

import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.random.Moments;

/** A sampler for which one observable is a family of one. */
abstract class JointSampler implements Estimator.Sampler {
    private final int[] only = new int[1];
    private final Moments[] moments = {new Moments()};

    @Override
    public final void sample(int observable, double time, int order, long stream, long from, int count, Moments out) {
        only[0] = observable;
        moments[0] = out;
        sample(only, time, order, stream, from, count, moments);
    }

    @Override
    public abstract void sample(
            int[] observables, double time, int order, long stream, long from, int count, Moments[] out);
}
