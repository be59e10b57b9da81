package dev.ettore.lattice.hamiltonian;

import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The permutations of a lattice model's modes that may be symmetries. Whether one is, is for the caller to check. */
public final class LatticeMaps {
    private final Lattice lattice;
    private final int spins;
    private final int[] lengths;
    private final List<IntUnaryOperator> maps = new ArrayList<>();

    private LatticeMaps(Lattice lattice, int spins) {
        this.lattice = lattice;
        this.spins = spins;
        lengths = lattice.size().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Mirrors, swaps of axes, shifts round a ring and the inversion, each with and without a flip of the spins. */
    public static List<IntUnaryOperator> of(LatticeModel model) {
        return new LatticeMaps(model.lattice(), model.modesPerSite()).all();
    }

    /** The same for a box of this model's cells that is closed on itself, on its own modes. */
    public static List<IntUnaryOperator> onTorus(LatticeModel model, int[] lengths) {
        Lattice box = Lattice.of(
                Arrays.stream(lengths).boxed().toList(), model.lattice().sitesPerCell(), List.of());
        return new LatticeMaps(box.withPeriodic(Collections.nCopies(lengths.length, true)), model.modesPerSite()).all();
    }

    private List<IntUnaryOperator> all() {
        add(false, _ -> {});
        add(true, cell -> Arrays.setAll(cell, d -> lengths[d] - 1 - cell[d]));
        for (int axis = 0; axis < lengths.length; axis++) {
            int d = axis;
            add(false, cell -> cell[d] = lengths[d] - 1 - cell[d]);
            if (lattice.periodic().get(d)) {
                add(false, cell -> cell[d] = (lengths[d] - cell[d]) % lengths[d]);
                add(false, cell -> cell[d] = (cell[d] + 1) % lengths[d]);
                add(false, cell -> cell[d] = (cell[d] + 2) % lengths[d]);
            }
            for (int other = 0; other < d; other++) if (lengths[other] == lengths[d]) addSwap(d, other);
        }
        return maps;
    }

    private void addSwap(int first, int second) {
        add(false, cell -> {
            int kept = cell[first];
            cell[first] = cell[second];
            cell[second] = kept;
        });
    }

    private void add(boolean reversesCell, Consumer<int[]> move) {
        maps.add(mode -> site(mode / spins, reversesCell, move) * spins + mode % spins);
        if (spins == 2) maps.add(mode -> site(mode / 2, reversesCell, move) * 2 + 1 - mode % 2);
    }

    private int site(int site, boolean reversesCell, Consumer<int[]> move) {
        int[] cell = IntStream.range(0, lengths.length)
                .map(d -> lattice.coordinate(site, d))
                .toArray();
        move.accept(cell);
        int index = 0;
        for (int d = lengths.length - 1; d >= 0; d--) index = index * lengths[d] + Math.floorMod(cell[d], lengths[d]);
        int perCell = lattice.sitesPerCell();
        return index * perCell + (reversesCell ? perCell - 1 - site % perCell : site % perCell);
    }
}
