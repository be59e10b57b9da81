package dev.ettore.contour.free;

import dev.ettore.lattice.drive.Span;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.Lanes;

/**
 * Freely evolved one-particle operators in a Gaussian state: all that Wick's theorem needs to know of H₀ and the state.
 * A leg is such an operator, with an orbital and a time. Shared by all workers.
 */
public interface FreeField {
    /** Makes the field of some orbitals. */
    interface Source {
        FreeField of(Orbitals orbitals, Span span, Resources resources);
    }

    /** The legs of one insertion, which share a time. Each lane has its own, or at width 1 all lanes have the same. */
    interface Legs {
        /** Takes the times, and the orbitals by leg and lane. A negative orbital contracts with nothing, and one past the last is a wave. */
        void load(double[] times, int[][] orbitals);

        /**
         * For {@code c†} on this leg and {@code c} on one of {@code later}, writes two entries: {@code {c†, c}}, and then
         * {@code ⟨[c†, c]⟩ / 2}. For Majoranas they are {@code {γ, γ'} / 2} and {@code ⟨[γ, γ']⟩ / 2}.
         *
         * @param later legs from the same worker, which are no wider and no earlier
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
