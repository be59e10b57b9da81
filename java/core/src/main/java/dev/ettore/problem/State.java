package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The state at time 0. The {@code summed} method takes Gaussian states and their mixtures; the others take more. */
public sealed interface State {
    /** Spin up on the even sites and down on the odd ones; without spin, the even sites filled. Without a lattice, each mode is a site. */
    static State neel() {
        return new Neel();
    }

    /** The ground state of the model without its interaction, at chemical potential 0. */
    static Equilibrium ground() {
        return thermal(Double.POSITIVE_INFINITY);
    }

    /** The thermal state of the model without its interaction, at chemical potential 0. */
    static Equilibrium thermal(double beta) {
        return new Equilibrium(beta, 0, OptionalInt.empty(), Optional.empty());
    }

    /** See {@link #neel()}. */
    record Neel() implements State {}

    /** The Fock state with these modes filled. */
    record Occupied(List<Integer> modes) implements State {
        public Occupied {
            modes = List.copyOf(modes);
        }
    }

    /**
     * {@code e^{−β(H₀ − μN)}}, normalised. At infinite β, levels at the chemical potential share what is left equally.
     *
     * @param particles fixes μ by the mean particle number instead
     * @param model gives the H₀ to use in place of the problem's own, which makes a quench
     */
    record Equilibrium(double beta, double chemicalPotential, OptionalInt particles, Optional<Model> model)
            implements State {
        public Equilibrium {
            if (!(beta >= 0)) throw new ProblemException(Keys.BETA, "must be 0 or more, not " + beta);
            Require.finite(Keys.CHEMICAL_POTENTIAL, chemicalPotential);
        }

        /** A copy at this chemical potential. */
        public Equilibrium withChemicalPotential(double mu) {
            return new Equilibrium(beta, mu, OptionalInt.empty(), model);
        }

        /** A copy with this many particles. */
        public Equilibrium withParticles(int count) {
            return new Equilibrium(beta, 0, OptionalInt.of(count), model);
        }

        /** The same with this mean number of particles for each site. Without a lattice, each mode is a site. */
        public Filled withFilling(double filling) {
            return new Filled(withChemicalPotential(0), filling);
        }

        /** A copy in equilibrium with another model. */
        public Equilibrium of(Model before) {
            return new Equilibrium(beta, chemicalPotential, particles, Optional.of(before));
        }
    }

    /** See {@link Equilibrium#withFilling}. */
    record Filled(Equilibrium state, double filling) implements State {
        public Filled {
            Require.finite(Keys.FILLING, filling);
            if (state.particles().isPresent() || state.chemicalPotential() != 0)
                throw new ProblemException(Keys.FILLING, "give just one of filling, particles and chemical_potential");
        }
    }

    /** The entries of a real matrix. */
    @FunctionalInterface
    interface Entries {
        /** One entry, with indices from 0. */
        double at(int row, int column);
    }

    /** The Gaussian state with the covariance {@code Γ_ab = (i/2)⟨[γ_a, γ_b]⟩}. */
    final class Gaussian implements State {
        private final double[][] covariance;

        private Gaussian(int modes, Entries entries) {
            Require.within(Keys.STATE, modes, 1, 4096);
            covariance = new double[2 * modes][2 * modes];
            for (int a = 0; a < 2 * modes; a++) {
                for (int b = 0; b < 2 * modes; b++)
                    covariance[a][b] = Require.finite(Keys.STATE_FILE, entries.at(a, b));
            }
        }

        /** From Γ, which has twice as many rows as there are modes. */
        public static Gaussian ofCovariance(int modes, Entries covariance) {
            return new Gaussian(modes, covariance);
        }

        /** From {@code C_ij = ⟨c†_i c_j⟩}, for a state without pairing. */
        public static Gaussian ofCorrelation(int modes, Entries real, Entries imaginary) {
            return new Gaussian(
                    modes,
                    (a, b) -> (a - b) % 2 == 0
                            ? -2 * imaginary.at(a / 2, b / 2)
                            : (a % 2 == 0 ? 1 : -1) * (2 * real.at(a / 2, b / 2) - (a / 2 == b / 2 ? 1 : 0)));
        }

        /** The number of modes. */
        public int modes() {
            return covariance.length / 2;
        }

        /** {@code Γ_ab}. */
        public double covariance(int a, int b) {
            return covariance[a][b];
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Gaussian that && Arrays.deepEquals(covariance, that.covariance);
        }

        @Override
        public int hashCode() {
            return Arrays.deepHashCode(covariance);
        }

        @Override
        public String toString() {
            return "Gaussian[modes=" + modes() + "]";
        }
    }

    /** One state of a mixture, and its probability. */
    record Component(double weight, State state) {
        public Component {
            Require.positive(Keys.COMPONENTS, weight);
        }
    }

    /** A mixture of states, whose weights add up to 1. */
    record Mixture(List<Component> components) implements State {
        public Mixture {
            components = List.copyOf(components);
            double total = components.stream().mapToDouble(Component::weight).sum();
            if (Math.abs(total - 1) > 1e-6)
                throw new ProblemException(Keys.COMPONENTS, "the weights add up to " + total + ", not 1");
        }
    }

    /**
     * A product of small pure states: each operator is made of creators, has modes of its own, and acts on the vacuum.
     * They need not be normalised; {@code [0^ 3^] - [1^ 2^]} is a singlet. Other modes are empty.
     */
    record Clusters(List<Operator> creators) implements State {
        public Clusters {
            creators = List.copyOf(creators);
        }
    }

    /** Any state of definite fermion parity, or mixture of such, for the {@code monomial} and {@code propagation} methods. */
    @FunctionalInterface
    non-sealed interface Custom extends State {
        /**
         * The expectation of {@code γ_a γ_b ⋯} for an even number of increasing indices, times i when half that number
         * is odd, which makes it real. It is called from several threads at once.
         */
        double expectation(List<Integer> majoranas);
    }
}
