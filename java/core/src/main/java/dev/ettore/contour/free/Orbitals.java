package dev.ettore.contour.free;

import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.Hermitian;

/**
 * One species of free particle: its motion, and its state at time 0.
 *
 * @param state has the eigenvalues {@code 2n − 1}
 * @param majorana whether the orbitals are Majoranas, two for each place, and not the places' own {@code c}
 * @param translations those that keep both the motion and the state
 */
public record Orbitals(
        FreeDynamics dynamics, Hermitian state, boolean majorana, Translations translations, Waves waves) {
    public int size() {
        return dynamics.size();
    }

    public int perPlace() {
        return majorana ? 2 : 1;
    }

    /** What turns {@link #state} into the correlation of two legs at time 0. */
    public double correlationScale() {
        return majorana ? 1 : 0.5;
    }

    /** Whether the state joins no two orbitals. */
    public boolean isUncorrelated() {
        boolean[] diagonal = {true};
        state.forEach((i, j, _, _) -> diagonal[0] &= i == j);
        return diagonal[0];
    }
}
