package dev.ettore.method.kinetic.grid;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Weights on consecutive nodes, which give a function's value at a time between them. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Stencil(int first, double[] weights) {
    /** Chosen, so that interpolation is of higher order than the extrapolated step. */
    public static final int POINTS = 10;

    private int end() {
        return first + weights.length;
    }

    /** Lagrange's polynomial. */
    public static Stencil through(double[] times, int first, int count, double time) {
        double[] weights = new double[count];
        Arrays.fill(weights, 1);
        for (int i = 0; i < count; i++)
            for (int j = 0; j < count; j++)
                if (j != i) weights[i] *= (time - times[first + j]) / (times[first + i] - times[first + j]);
        return new Stencil(first, weights);
    }

    public double of(IntToDoubleFunction atNode) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) sum += weights[i] * atNode.applyAsDouble(first + i);
        return sum;
    }

    /** This stencil on another grid, which gives the value at each of its nodes by one of its own. */
    public Stencil after(IntFunction<Stencil> atNode) {
        List<Stencil> inner = IntStream.range(first, end()).mapToObj(atNode).toList();
        int start = inner.stream().mapToInt(stencil -> stencil.first).min().orElseThrow();
        int end = inner.stream().mapToInt(Stencil::end).max().orElseThrow();
        double[] sums = new double[end - start];
        for (int i = 0; i < weights.length; i++)
            for (int j = 0; j < inner.get(i).weights.length; j++)
                sums[inner.get(i).first - start + j] += weights[i] * inner.get(i).weights[j];
        return new Stencil(start, sums);
    }
}
