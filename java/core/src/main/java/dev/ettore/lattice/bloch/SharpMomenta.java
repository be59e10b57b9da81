package dev.ettore.lattice.bloch;

import dev.ettore.lattice.state.Equilibria;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.model.Description;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Momenta whose occupations are taken from a {@link BlochState}'s own levels, and not from its correlations. Each is in radians for each cell of the lattice. */
public final class SharpMomenta {
    /** The share of a run's target that an occupation may be off by. Chosen; what is left enters the error. */
    private static final double SHARE_OF_TARGET = 0.1;

    final BlochState state;
    final List<List<Double>> momenta;
    final FermiFunction fermi;

    public SharpMomenta(
            Equilibria given,
            Description model,
            List<List<Double>> momenta,
            double target,
            Backend backend,
            Deadline deadline) {
        state = new BlochState(given, given.source(model), backend, _ -> {});
        this.momenta = momenta;
        double[] levels = momenta.stream()
                .flatMapToDouble(k -> Arrays.stream(levels(k, deadline)))
                .toArray();
        fermi = momenta.isEmpty()
                ? new FermiFunction(_ -> Double.NaN, _ -> Double.NaN)
                : FermiFunction.of(state, levels, 2 * SHARE_OF_TARGET * target, deadline);
    }

    private double[] levels(List<Double> k, Deadline deadline) {
        int[] periods = state.cell.periods;
        double[] origin = IntStream.range(0, periods.length)
                .mapToDouble(d -> k.get(d) * periods[d])
                .toArray();
        return state.grid(Arrays.stream(periods).map(_ -> 1).toArray(), origin, deadline)
                .allLevels();
    }

    /** An estimate of the largest error in the occupation of a level at one of them. */
    public double error(List<Double> k) {
        return fermi.worstError(levels(k, Deadline.none())) / 2;
    }
}
