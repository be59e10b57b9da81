package dev.ettore.method.series;

import dev.ettore.method.Task;

/**
 * How much a run asks of each series, roughly, so that set-up is spent only where it will be repaid.
 *
 * @param noise the power of two below the noise that one series may have
 * @param times about how many times are sampled
 */
public record WorkEstimate(double noise, int times) {
    // All chosen. They only decide which set-up to build, and the benchmarks check that.
    /** Longer lists of times are mostly met by a {@link Curve}. */
    private static final int CURVE_NODES = 20;

    /** The deviation of a sample of order 4, in units of the norm and (λt)⁴. It holds within a factor of 3 on the everyday workloads. */
    private static final double FOURTH_ORDER_NOISE = 0.3;

    /** The operations of all orders, for each sample that order 4 alone would need to meet the goal. */
    private static final double WORK_PER_SAMPLE = 1e5;

    /** So many earlier times cost as much as the last. */
    private static final double TIMES_PER_LAST = 6;

    static WorkEstimate of(Task task) {
        return new WorkEstimate(
                Math.scalb(
                        1.0, Math.getExponent(task.goal().error() * task.goal().averaging())),
                Math.min(CURVE_NODES, task.settings().times().size()));
    }

    /** A forecast of the operations that plain sampling of one observable takes. */
    public double work(double norm, double lambdaT) {
        return (1 + times / TIMES_PER_LAST)
                * WORK_PER_SAMPLE
                * Math.pow(FOURTH_ORDER_NOISE * norm * Math.pow(lambdaT, 4) / noise, 2);
    }
}
