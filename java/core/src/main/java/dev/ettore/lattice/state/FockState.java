package dev.ettore.lattice.state;

import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.keys.Keys;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** A state in which each mode is filled or empty. */
record FockState(IntPredicate filled) implements InitialState {
    static FockState neel(Model model) {
        if (!(model instanceof LatticeModel lattice)) return new FockState(mode -> mode % 2 == 0);
        int spins = lattice.modesPerSite();
        return new FockState(mode -> lattice.lattice().isEven(mode / spins) == (mode % spins == 0));
    }

    static FockState occupied(List<Integer> filled, int modes) {
        Set<Integer> set = new HashSet<>();
        for (int mode : filled) {
            if (mode < 0 || mode >= modes)
                throw new ProblemException(
                        Keys.OCCUPIED, "mode " + mode + " is out of range; the last is " + (modes - 1));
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
