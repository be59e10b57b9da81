package dev.ettore.lattice.hamiltonian;

import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.DrivenModel;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Model;
import dev.ettore.problem.OperatorModel;

/** A model in Majoranas, given site by site so that a large lattice is never written out. */
public interface Hamiltonian {
    int sites();

    int modesPerSite();

    default int modes() {
        return sites() * modesPerSite();
    }

    /** Every term with a Majorana on this site. */
    Terms around(int site);

    /** All of H, with its constant. */
    Terms whole();

    /** The model at one realization of its disorder, with the coupling λ in place of its own. */
    static Hamiltonian of(Model model, int realization, double coupling, Deadline deadline) {
        return switch (model) {
            case LatticeModel lattice -> new LatticeHamiltonian(lattice, lattice.lattice(), realization, coupling);
            case OperatorModel operators -> OperatorHamiltonian.of(DrivenModel.of(operators), coupling, deadline);
            case DrivenModel driven -> OperatorHamiltonian.of(driven, coupling, deadline);
        };
    }
}
