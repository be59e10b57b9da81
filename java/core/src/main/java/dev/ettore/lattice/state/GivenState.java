package dev.ettore.lattice.state;

import dev.ettore.lattice.hamiltonian.Quadratic;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** A Gaussian state from a user's covariance. */
public final class GivenState implements InitialState {
    /** Allows for matrices saved with six decimals or in single precision. */
    private static final double TOLERANCE = 2e-5;

    private final State.Gaussian state;

    public GivenState(State.Gaussian state, int modes, Backend backend, Deadline deadline) {
        this.state = state;
        if (state.modes() != modes)
            throw new ProblemException(
                    Keys.STATE_FILE, "the matrix is for " + state.modes() + " modes, but the model has " + modes);
        for (int a = 0; a < 2 * modes; a++) {
            for (int b = a; b < 2 * modes; b++) {
                if (Math.abs(state.covariance(a, b) + state.covariance(b, a)) > TOLERANCE) {
                    throw new ProblemException(
                            Keys.STATE_FILE,
                            "the covariance is not antisymmetric at Majoranas " + a + " and " + b + " (modes " + a / 2
                                    + " and " + b / 2 + ")");
                }
            }
        }
        Hermitian matrix = on(IntStream.range(0, modes).toArray(), deadline).hermitian(deadline);
        double[] levels = Quadratic.conserving(matrix).orElse(matrix).spectrum(backend, deadline).values;
        double largest = Arrays.stream(levels).map(Math::abs).max().orElse(0);
        if (largest > 1 + TOLERANCE)
            throw new ProblemException(
                    Keys.STATE_FILE,
                    String.format(
                            Locale.ROOT,
                            "the state is unphysical: it gives an orbital an occupation outside [0, 1], by %.3g",
                            (largest - 1) / 2));
    }

    @Override
    public Covariance on(int[] modes, Deadline deadline) {
        double[][] matrix = new double[2 * modes.length][2 * modes.length];
        for (int a = 0; a < matrix.length; a++) {
            deadline.check();
            for (int b = 0; b < matrix.length; b++) {
                int row = 2 * modes[a >> 1] + (a & 1);
                int column = 2 * modes[b >> 1] + (b & 1);
                matrix[a][b] = (state.covariance(row, column) - state.covariance(column, row)) / 2;
            }
        }
        return Covariance.of(matrix);
    }
}
