package dev.ettore.result;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What is proved for one observable and time, on the plain expansion. Every number in it is a bound, not an estimate,
 * except the localisation length.
 *
 * @param localisationLength the measured decay length of the propagator, in cells, if it decays within the lattice
 */
public record Certificate(
        String observable,
        double time,
        Constants constants,
        List<Theorem> theorems,
        OptionalDouble localisationLength) {
    /**
     * The model's own constants, as Zhao, Marvian and Tong define them: terms are counted over ordered tuples.
     *
     * @param degree 𝔡, the most terms that hold one Majorana
     * @param range r₀, the widest term, in cells
     * @param ballConstant C_D
     * @param energyUnit the largest {@code |h_ij|}, which the theorems take as 1
     * @param coupling λ, with the largest {@code |v_ijkl|} taken as 1
     * @param growth W_t
     * @param strength {@code |λ| q = max_a ‖[λV, γ_a]‖₁}
     * @param columnNorm an upper bound on L(t), the largest ℓ₁ norm of a column of the propagator up to this time
     */
    public record Constants(
            long degree,
            int range,
            int dimension,
            double ballConstant,
            double energyUnit,
            double coupling,
            double growth,
            double strength,
            double columnNorm) {}

    /**
     * One convergence theorem.
     *
     * @param name {@code frobenius}, {@code majorana}, {@code anderson} or {@code sharp}
     * @param parameter convergence is proved when this is below 1; above, it is the factor by which the proof misses
     * @param longestTime the longest time for which it is proved
     * @param order the order that the target error needs, where convergence is proved
     * @param samples the samples that the target error and failure probability need, by Hoeffding's or McDiarmid's bound
     * @param termBounds bounds on the norm of the terms of order 1, 2, …, which hold even where the sum diverges
     * @param remainderBounds bounds on the norm of what is left after order 0, 1, …; infinite where nothing is proved
     */
    public record Theorem(
            String name,
            double parameter,
            double longestTime,
            OptionalInt order,
            OptionalDouble samples,
            List<Double> termBounds,
            List<Double> remainderBounds) {
        public Theorem {
            termBounds = List.copyOf(termBounds);
            remainderBounds = List.copyOf(remainderBounds);
        }

        /** Whether convergence is proved. */
        public boolean proved() {
            return parameter < 1;
        }
    }

    public Certificate {
        theorems = List.copyOf(theorems);
    }
}
