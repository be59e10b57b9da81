package dev.ettore.lattice.hamiltonian;

import dev.ettore.numeric.Grid;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.model.Description;

/** Distances between modes: steps between cells on a lattice, and the difference of the site numbers on a graph. */
public record Geometry(Lattice lattice, int modesPerSite) {
    public Geometry(Description model) {
        this(model.lattice(), model.modesPerSite());
    }

    private boolean isGraph() {
        return lattice.sites() == lattice.sitesPerCell();
    }

    public int dimension() {
        return isGraph() ? 1 : lattice.size().size();
    }

    public int distance(int mode, int other) {
        if (isGraph()) return Math.abs(mode / modesPerSite - other / modesPerSite);
        int distance = 0;
        for (int d = 0; d < dimension(); d++) {
            int apart = lattice.coordinate(mode / modesPerSite, d) - lattice.coordinate(other / modesPerSite, d);
            int ring = lattice.periodic().get(d) ? lattice.size().get(d) : 0;
            distance += Math.abs(Grid.shortest(apart, ring));
        }
        return distance;
    }

    /** {@code C_D = √(c × the Majoranas of a cell)}, where fewer than l steps reach at most {@code c l^D} cells: c is 2, 2 and 4/3. */
    public double ballConstant() {
        int majoranas = 2 * modesPerSite * (isGraph() ? 1 : lattice.sitesPerCell());
        return Math.sqrt(majoranas * (dimension() == 3 ? 4.0 / 3 : 2));
    }
}
