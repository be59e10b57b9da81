package dev.ettore.lattice.state;

import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import dev.ettore.problem.model.Description;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** A state in which each mode is filled or empty. */
public record FockState(IntPredicate filled) implements InitialState {
    public static FockState neel(Description model) {
        int spins = model.modesPerSite();
        return new FockState(mode -> model.lattice().isEven(mode / spins) == (mode % spins == 0));
    }

    public static FockState occupied(List<Integer> filled, int modes) {
        Set<Integer> set = new HashSet<>();
        for (int mode : filled) {
            Majoranas.requireMode(mode, modes, Keys.OCCUPIED);
            if (!set.add(mode)) throw new ProblemException(Keys.OCCUPIED, "mode " + mode + " is listed twice");
        }
        return new FockState(set::contains);
    }

    @Override
    public Covariance on(int[] modes, Deadline deadline) {
        return Covariance.fock(modes.length, j -> filled.test(modes[j]));
    }

    @Override
    public boolean isCorrelated() {
        return false;
    }
}
