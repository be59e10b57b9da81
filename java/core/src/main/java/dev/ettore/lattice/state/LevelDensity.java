package dev.ettore.lattice.state;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;

/** A density of states, for the means of functions that are smooth on some scale of energy. */
public final class LevelDensity {
    /** Sharing a level between two bins adds a variance of 1e-5 of that scale's square, which moves μ far less than the grid does. */
    private static final int BINS_PER_SCALE = 128;

    public final double largest;
    private final double[] energies;
    private final double[] weights;

    /** Many levels are put in bins. A scale of 0 keeps them as they are. */
    public LevelDensity(double[] levels, double scale) {
        largest = Arrays.stream(levels).map(Math::abs).max().orElse(0);
        double bin = Math.min(scale, largest) / BINS_PER_SCALE;
        double half = Math.ceil(largest / bin) + 1;
        if (!(8 * half < levels.length)) {
            energies = levels;
            weights = new double[levels.length];
            Arrays.fill(weights, 1);
            return;
        }
        energies = IntStream.rangeClosed((int) -half, (int) half)
                .mapToDouble(i -> i * bin)
                .toArray();
        weights = new double[energies.length];
        for (double level : levels) {
            double position = level / bin + half;
            int below = (int) position;
            weights[below] += below + 1 - position;
            weights[below + 1] += position - below;
        }
    }

    public double mean(DoubleUnaryOperator function) {
        return IntStream.range(0, energies.length)
                        .mapToDouble(i -> weights[i] * function.applyAsDouble(energies[i]))
                        .sum()
                / Arrays.stream(weights).sum();
    }

    /** The parameter within ±{@code most} at which these polarisations fill this share of the levels. */
    public double reaching(double share, DoubleFunction<DoubleUnaryOperator> polarisations, double most) {
        return new BrentSolver(0x1p-52, 0x1p-62 * most, 0)
                .solve(
                        Integer.MAX_VALUE,
                        parameter -> mean(polarisations.apply(parameter)) - (2 * share - 1),
                        -most,
                        most);
    }
}
