package dev.ettore.lattice.state;

import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.problem.Operator;
import java.util.function.IntUnaryOperator;

/** A monomial on Fock states of up to 30 modes, each a bitmask of its filled modes, created lowest mode last. */
public record FockAction(int flip, int signMask, int power) {
    /** From {@code γ_2j = Z⋯Z X_j} and {@code γ_2j+1 = i Z⋯Z X_j Z_j}, applied from the right. */
    public static FockAction of(int[] indices, int degree) {
        int flip = 0;
        int signMask = 0;
        int power = Monomial.hermitianPower(degree);
        for (int i = degree - 1; i >= 0; i--) {
            int bit = 1 << (indices[i] >> 1);
            int mask = (indices[i] & 1) == 0 ? bit - 1 : 2 * bit - 1;
            power += (indices[i] & 1) + 2 * Integer.bitCount(flip & mask);
            signMask ^= mask;
            flip ^= bit;
        }
        return new FockAction(flip, signMask, power & 3);
    }

    /** The monomial takes {@code |state⟩} to {@code sign · i^{power mod 2} |state ^ flip⟩}. */
    public int sign(int state) {
        return 1 - 2 * ((Integer.bitCount(state & signMask) + (power >> 1)) & 1);
    }

    /** {@code ⟨ψ|γ_S|ψ⟩}, for a vector of real and then imaginary parts. */
    public double expectation(double[] psi) {
        int n = psi.length / 2;
        double sum = 0;
        for (int s = 0; s < n; s++) {
            int t = s ^ flip;
            sum += sign(s)
                    * (power % 2 == 0
                            ? psi[t] * psi[s] + psi[n + t] * psi[n + s]
                            : psi[n + t] * psi[s] - psi[t] * psi[n + s]);
        }
        return sum;
    }

    /** {@code out += (re + i·im) γ_S ψ}. */
    public void addTo(double re, double im, double[] psi, double[] out) {
        int n = psi.length / 2;
        double x = power % 2 == 0 ? re : -im;
        double y = power % 2 == 0 ? im : re;
        for (int s = 0; s < n; s++) {
            out[s ^ flip] += sign(s) * (x * psi[s] - y * psi[n + s]);
            out[n + (s ^ flip)] += sign(s) * (x * psi[n + s] + y * psi[s]);
        }
    }

    /** {@code operator · ψ}, for ladder operators on modes renumbered by {@code local}. */
    public static double[] apply(Operator operator, IntUnaryOperator local, double[] psi) {
        int n = psi.length / 2;
        double[] out = new double[psi.length];
        for (Operator.Term term : operator.terms()) {
            for (int s = 0; s < n; s++) {
                if (psi[s] == 0 && psi[n + s] == 0) continue;
                int state = s;
                int sign = 1;
                for (int i = term.factors().size() - 1; i >= 0 && sign != 0; i--) {
                    Operator.Symbol factor = term.factors().get(i);
                    int bit = 1 << local.applyAsInt(factor.index());
                    boolean allowed = ((state & bit) == 0) == (factor.kind() == Operator.Kind.CREATE);
                    sign *= allowed ? 1 - 2 * (Integer.bitCount(state & (bit - 1)) & 1) : 0;
                    state ^= bit;
                }
                out[state] += sign * (term.real() * psi[s] - term.imaginary() * psi[n + s]);
                out[n + state] += sign * (term.real() * psi[n + s] + term.imaginary() * psi[s]);
            }
        }
        return out;
    }

    /** Scales a vector to length 1 unless it is zero, and returns the length that it had. */
    public static double normalise(double[] psi) {
        double squares = 0;
        for (double part : psi) squares += part * part;
        double length = Math.sqrt(squares);
        for (int i = 0; i < psi.length && length > 0; i++) psi[i] /= length;
        return length;
    }
}
