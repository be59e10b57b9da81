package dev.ettore.engine.derived;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * An estimate of the amplitude to get n cells along one direction in the time t. With {@code w_r} the summed amplitude of the terms
 * that lead r cells from a mode, either way,
 *
 * <pre>
 * A(n, t) = min_μ exp(t Σ_r w_r sinh μr − μn) / √(2πn)</pre>
 *
 * It falls faster than any exponential outside the light cone {@code n = vt}, where {@code v = Σ_r r w_r} is the Lieb–Robinson velocity
 * (Lieb and Robinson, "The finite group velocity of quantum spin systems", 1972). The divisor makes it Bessel's {@code J_n(w_1 t)} for
 * plain hopping at large n, which {@code FiniteSizeTest} checks. It is no bound.
 */
final class LiebRobinson {
    /** The μ that are tried, each 10% above the last. Chosen: one that misses the minimum only makes A larger. */
    private static final double[] SLOPES =
            DoubleStream.iterate(0.1, mu -> mu < 12, mu -> mu * 1.1).toArray();

    /** Chosen. The divisor does not hold at the front, so it starts from 1 there, and grows this fast with the exponent. */
    private static final double DIVISOR_GROWTH = 4;

    /** By μ, {@code Σ_r w_r sinh μr}. */
    private final double[] growths = new double[SLOPES.length];

    /** From {@code w_r} by r. */
    LiebRobinson(Map<Integer, Double> rates) {
        rates.forEach((cells, rate) ->
                Arrays.setAll(growths, i -> growths[i] + rate * StrictMath.sinh(SLOPES[i] * cells)));
    }

    double amplitude(int cells, double time) {
        if (cells <= 0) return 1;
        double exponent = 0;
        for (int i = 0; i < SLOPES.length; i++) exponent = Math.min(exponent, time * growths[i] - SLOPES[i] * cells);
        return StrictMath.exp(exponent) / Math.min(Math.sqrt(2 * Math.PI * cells), 1 - DIVISOR_GROWTH * exponent);
    }
}
