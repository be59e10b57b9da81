package dev.ettore.contour.free;

import dev.ettore.contour.Component;
import dev.ettore.lattice.drive.Span;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.Lanes;

/**
 * Freely evolved one-particle operators in a Gaussian state: all that Wick's theorem needs to know of H₀ and the state.
 * A leg is such an operator, with an orbital and a time. Shared by all workers.
 *
 * <p>For {@code c†_x(s)} and {@code c_y(s')}, a field gives two numbers that no branch changes. With P = 2ρ − 1 the {@link Orbitals#state},
 *
 * <pre>
 * the anticommutator   A = {c†, c}       = U(s', s)_yx
 * the correlation      C = ⟨[c†, c]⟩ / 2 = [U(s', 0) P U(0, s)]_yx / 2
 *
 * G^&lt;_yx(s', s) = i (C + A/2)        G^&gt;_yx(s', s) = i (C − A/2)
 * </pre>
 *
 * So {@code G^R = −iA} and {@code G^K = 2iC}, and an entry of a Wick matrix is {@code ⟨T_C c† c⟩ = −iG}. Two Majoranas γ and γ' take the
 * places of c† and c. Their A is {@code {γ, γ'} / 2}, which is again U, and enters whole; their C lacks the last ½.
 */
public interface FreeField {
    /** The w in {@code −iG = C + w A}. */
    static double weight(Component component, boolean majorana) {
        return -component.sign * (majorana ? 1 : 0.5);
    }

    /** Makes the field of some orbitals. */
    interface Source {
        FreeField of(Orbitals orbitals, Span span, Resources resources);
    }

    /** The legs of one insertion, which share a time. Each lane has its own, or at width 1 all lanes have the same. */
    interface Legs {
        /** Takes the times, and the orbitals by leg and lane. A negative orbital contracts with nothing, and one past the last is a wave. */
        void load(double[] times, int[][] orbitals);

        /**
         * For {@code c†} on this leg and {@code c} on one of {@code later}, writes two entries: A, and then C.
         *
         * @param later legs from the same worker, which are no wider, on the same side of time 0, and no nearer to it
         */
        void contract(int leg, Legs later, int laterLeg, double[] out);
    }

    /** One thread's buffers. */
    interface Worker {
        /** The width is 1 or {@link Lanes#LANES}. */
        Legs legs(int count, int width);

        /** The same for the last insertion, which is never the earlier of two. */
        default Legs lastLegs(int count, int width) {
            return legs(count, width);
        }
    }

    Worker worker();

    /** The operations that it takes to load one leg in one lane. */
    double legCost();

    /** The operations that it takes to contract two. */
    double pairCost();

    Spread spread();
}
