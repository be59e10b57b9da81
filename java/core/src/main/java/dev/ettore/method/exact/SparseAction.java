package dev.ettore.method.exact;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.state.FockAction;
import dev.ettore.numeric.Hermitian;
import dev.ettore.numeric.pool.Deadline;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;

/** A Hermitian operator acting on state vectors, with the terms that flip the same modes taken together. */
final class SparseAction {
    private final FockAction[] actions;
    private final double[] coefficients;
    final double radius;

    /** Spaces the looks at the clock about a million operations apart. */
    private final int checkMask;

    SparseAction(List<Summand> operator) {
        List<Summand> terms = operator.stream()
                .filter(term -> term.monomial().degree() > 0)
                .sorted(Comparator.comparingInt(term -> action(term).flip()))
                .toList();
        actions = terms.stream().map(SparseAction::action).toArray(FockAction[]::new);
        coefficients = terms.stream().mapToDouble(Summand::coefficient).toArray();
        radius = Summand.norm(terms);
        checkMask = Integer.highestOneBit(1 + (1 << 20) / (1 + actions.length)) - 1;
    }

    static FockAction action(Summand term) {
        return FockAction.of(term.monomial().indices(), term.monomial().degree());
    }

    /** {@code out += factor · (−iH) ψ}. Zero amplitudes are skipped, so a conserved number costs only its own sector. */
    void addMinusI(double factor, double[] psi, double[] out, Deadline deadline) {
        int n = psi.length / 2;
        for (int state = 0; state < n; state++) {
            if ((state & checkMask) == 0) deadline.check();
            double re = factor * psi[n + state];
            double im = -factor * psi[state];
            if (re == 0 && im == 0) continue;
            double x = 0;
            double y = 0;
            for (int i = 0; i < actions.length; i++) {
                FockAction action = actions[i];
                if (action.power() % 2 == 0) x += action.sign(state) * coefficients[i];
                else y += action.sign(state) * coefficients[i];
                if (i + 1 < actions.length && actions[i + 1].flip() == action.flip()) continue;
                if (x != 0 || y != 0) {
                    out[state ^ action.flip()] += x * re - y * im;
                    out[n + (state ^ action.flip())] += x * im + y * re;
                }
                x = 0;
                y = 0;
            }
        }
    }

    /** {@code ψ ← e^{−iHt} ψ}, by Taylor steps that end when a term is below rounding. */
    void evolve(double[] psi, double time, DoubleConsumer stepped, Deadline deadline) {
        int steps = Hermitian.taylorSteps(radius * time / 2);
        double[] term = new double[psi.length];
        double[] next = new double[psi.length];
        for (int step = 0; step < steps; step++) {
            System.arraycopy(psi, 0, term, 0, psi.length);
            double squares = 1;
            for (int p = 1; squares > 1e-29; p++) {
                Arrays.fill(next, 0);
                addMinusI(time / steps / p, term, next, deadline);
                squares = 0;
                for (int i = 0; i < psi.length; i++) {
                    psi[i] += next[i];
                    squares += next[i] * next[i];
                }
                double[] used = term;
                term = next;
                next = used;
            }
            stepped.accept(Math.abs(time) / steps);
        }
    }
}
