package dev.ettore;

import dev.ettore.problem.Operator;
import dev.ettore.problem.OperatorModel;
import org.hipparchus.complex.Complex;

/** Dense Jordan-Wigner matrices and the series from them, written without any of the engine's algebra. */
final class FockOracle {
    private final int size;

    FockOracle(int modes) {
        size = 1 << modes;
    }

    /** Real part, then imaginary part. */
    double[][][] matrix(Operator operator) {
        double[][][] matrix = new double[2][size][size];
        for (Operator.Term term : operator.terms()) {
            for (int column = 0; column < size; column++) {
                int state = column;
                Complex amplitude = new Complex(term.real(), term.imaginary());
                for (Operator.Symbol factor : term.factors().reversed()) {
                    int bit = 1 << factor.mode();
                    boolean filled = (state & bit) != 0;
                    if (Integer.bitCount(state & (bit - 1)) % 2 == 1) amplitude = amplitude.negate();
                    amplitude = amplitude.multiply(
                            switch (factor.kind()) {
                                case CREATE -> filled ? Complex.ZERO : Complex.ONE;
                                case ANNIHILATE -> filled ? Complex.ONE : Complex.ZERO;
                                case MAJORANA ->
                                    factor.index() % 2 == 0 ? Complex.ONE : filled ? Complex.MINUS_I : Complex.I;
                            });
                    state ^= bit;
                }
                matrix[0][state][column] += amplitude.getReal();
                matrix[1][state][column] += amplitude.getImaginary();
            }
        }
        return matrix;
    }

    /** The terms of order 0 to {@code highest} of A(t), from dA_k/dt = i[H0, A_k] + i[V, A_k-1] by Taylor steps. */
    double[][][][] series(Operator free, Operator interaction, Operator observable, double time, int highest) {
        double[][][] h = matrix(free);
        double[][][] v = matrix(interaction);
        double[][][][] sum = new double[highest + 1][2][size][size];
        sum[0] = matrix(observable);
        double norm = free.plus(interaction).terms().stream()
                .mapToDouble(t -> Math.hypot(t.real(), t.imaginary()))
                .sum();
        int steps = (int) (norm * Math.abs(time)) + 1;
        for (int step = 0; step < steps; step++) {
            double[][][][] term = sum;
            for (int p = 1; p <= 22; p++) {
                double[][][][] next = new double[highest + 1][2][size][size];
                for (int k = 0; k <= highest; k++) {
                    addCommutator(time / steps / p, h, term[k], next[k]);
                    if (k > 0) addCommutator(time / steps / p, v, term[k - 1], next[k]);
                }
                for (int k = 0; k <= highest; k++)
                    for (int c = 0; c < 2; c++)
                        for (int i = 0; i < size; i++)
                            for (int j = 0; j < size; j++) sum[k][c][i][j] += next[k][c][i][j];
                term = next;
            }
        }
        return sum;
    }

    double[][][] evolved(OperatorModel model, Operator observable, double time) {
        return series(
                model.free().plus(model.interacting().times(model.interaction())), Operator.ZERO, observable, time, 0)[
                0];
    }

    private void addCommutator(double factor, double[][][] h, double[][][] a, double[][][] out) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double re = -factor * h[1][i][j];
                double im = factor * h[0][i][j];
                for (int m = 0; m < size && (re != 0 || im != 0); m++) {
                    out[0][i][m] += re * a[0][j][m] - im * a[1][j][m];
                    out[1][i][m] += re * a[1][j][m] + im * a[0][j][m];
                    out[0][m][j] -= re * a[0][m][i] - im * a[1][m][i];
                    out[1][m][j] -= re * a[1][m][i] + im * a[0][m][i];
                }
            }
        }
    }

    /** The normalised Frobenius norm of a - b. */
    double distance(double[][][] a, double[][][] b) {
        double squares = 0;
        for (int c = 0; c < 2; c++)
            for (int i = 0; i < size; i++)
                for (int j = 0; j < size; j++) squares += Math.pow(a[c][i][j] - b[c][i][j], 2);
        return Math.sqrt(squares / size);
    }
}
