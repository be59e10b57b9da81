package dev.ettore.problem;

import java.util.List;

/** A Hamiltonian {@code H = H₀ + λV}, with H₀ quadratic. */
public sealed interface Model permits LatticeModel, OperatorModel, DrivenModel {
    /** The number of fermionic modes. */
    int modes();

    /** The coupling λ. Where a formula gives the interaction, it is the factor 1 in front of that. */
    double interaction();

    /** The terms that are added to it with strengths of their own. */
    default List<Drive> drives() {
        return List.of();
    }

    /** Whether it changes in time. */
    default boolean isDriven() {
        return drives().stream().anyMatch(drive -> drive.strength().expression().dependsOnTime());
    }

    /** {@code −J Σ (c†_jσ c_iσ + h.c.) + U Σ n_i↑ n_i↓}, with J = 1. Mode {@code 2·site} is spin up, and the next is down. */
    static LatticeModel hubbard(Lattice lattice, double u) {
        return new LatticeModel(lattice, 2).withInteraction(u);
    }

    /** {@code −J Σ (c†_j c_i + h.c.) + V Σ n_i n_j} over the bonds, with J = 1 and one mode on each site. */
    static LatticeModel tV(Lattice lattice, double v) {
        return new LatticeModel(lattice, 1).withInteraction(v);
    }

    /** The t-V model with {@code Δ (c_i c_j + h.c.)} on each bond from i to j. */
    static LatticeModel kitaev(Lattice lattice, double pairing, double v) {
        return tV(lattice, v).with(LatticeModel.Parameter.PAIRING, Formula.of(pairing));
    }
}
