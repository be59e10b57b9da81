package dev.ettore.lattice.hamiltonian;

/** H₀ alone: another Hamiltonian without its interaction, and without the one-body terms that this has in Majoranas. */
public record FreeHamiltonian(Hamiltonian interacting) implements Hamiltonian {
    @Override
    public int sites() {
        return interacting.sites();
    }

    @Override
    public int modesPerSite() {
        return interacting.modesPerSite();
    }

    @Override
    public Terms around(int site) {
        return interacting.around(site).withoutInteraction();
    }

    @Override
    public Terms whole() {
        return interacting.whole().withoutInteraction();
    }
}
