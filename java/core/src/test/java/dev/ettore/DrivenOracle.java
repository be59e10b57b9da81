package dev.ettore;

import dev.ettore.problem.Operator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/**
 * The orders of {@code ⟨left(t) right(t')⟩} in a Fock state, from Runge–Kutta steps on {@code ψ = Σ λᵏ ψ_k}. It shares nothing with the
 * product but {@link Operator}, and takes its drives as Java functions.
 */
final class DrivenOracle {
    private static final int STEPS_PER_TIME = 400;

    @SuppressWarnings("ArrayRecordComponent")
    private record Part(double[][][] matrix, DoubleUnaryOperator strength, boolean raisesOrder) {}

    private final FockOracle fock;
    private final int size;
    private final int highest;
    private final List<Part> parts = new ArrayList<>();

    DrivenOracle(int modes, int highest) {
        fock = new FockOracle(modes);
        size = 1 << modes;
        this.highest = highest;
    }

    DrivenOracle with(Operator operator, DoubleUnaryOperator strength, boolean isInteraction) {
        parts.add(new Part(fock.matrix(operator), strength, isInteraction));
        return this;
    }

    Complex[] orders(List<Integer> filled, Operator left, double time, Operator right, double rightTime) {
        double[][] psi = new double[highest + 1][2 * size];
        psi[0][filled.stream().mapToInt(mode -> 1 << mode).sum()] = 1;
        double[][] then = evolved(psi, 0, rightTime);
        double[][] bra = evolved(then, rightTime, time);
        double[][] ket = applied(left, evolved(applied(right, then), rightTime, time));
        Complex[] orders = Collections.nCopies(highest + 1, Complex.ZERO).toArray(Complex[]::new);
        for (int a = 0; a <= highest; a++)
            for (int b = 0; a + b <= highest; b++)
                for (int s = 0; s < size; s++)
                    orders[a + b] = orders[a + b].add(new Complex(bra[a][s], -bra[a][size + s])
                            .multiply(new Complex(ket[b][s], ket[b][size + s])));
        return orders;
    }

    private double[][] applied(Operator operator, double[][] psi) {
        double[][] out = new double[highest + 1][2 * size];
        for (int k = 0; k <= highest; k++) add(1, 0, fock.matrix(operator), psi[k], out[k]);
        return out;
    }

    private void add(double re, double im, double[][][] matrix, double[] x, double[] out) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double a = re * matrix[0][i][j] - im * matrix[1][i][j];
                double b = re * matrix[1][i][j] + im * matrix[0][i][j];
                out[i] += a * x[j] - b * x[size + j];
                out[size + i] += a * x[size + j] + b * x[j];
            }
        }
    }

    private double[][] slope(double time, double[][] psi) {
        double[][] out = new double[highest + 1][2 * size];
        for (Part part : parts)
            for (int k = part.raisesOrder ? 1 : 0; k <= highest; k++)
                add(0, -part.strength.applyAsDouble(time), part.matrix, psi[part.raisesOrder ? k - 1 : k], out[k]);
        return out;
    }

    private static double[][] plus(double[][] x, double factor, double[][] y) {
        return IntStream.range(0, x.length)
                .mapToObj(k -> IntStream.range(0, x[k].length)
                        .mapToDouble(s -> x[k][s] + factor * y[k][s])
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Jumps must lie on multiples of the step. */
    private double[][] evolved(double[][] start, double from, double to) {
        double[][] psi = start;
        int steps = (int) Math.round(Math.abs(to - from) * STEPS_PER_TIME);
        for (int step = 0; step < steps; step++) {
            double h = (to - from) / steps;
            double t = from + step * h;
            double[][] a = slope(t + 1e-9 * h, psi);
            double[][] b = slope(t + h / 2, plus(psi, h / 2, a));
            double[][] c = slope(t + h / 2, plus(psi, h / 2, b));
            double[][] d = slope(t + (1 - 1e-9) * h, plus(psi, h, c));
            psi = plus(plus(plus(plus(psi, h / 6, a), h / 3, b), h / 3, c), h / 6, d);
        }
        return psi;
    }
}
