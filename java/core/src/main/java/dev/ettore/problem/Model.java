package dev.ettore.problem;

/** A Hamiltonian {@code H = H₀ + λV}, with H₀ quadratic. */
public sealed interface Model permits LatticeModel, OperatorModel {
    /** The number of fermionic modes. */
    int modes();

    /** The coupling λ. */
    double interaction();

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
        return tV(lattice, v).withPairing(pairing);
    }
}
