package dev.ettore.method.kinetic.grid;

import dev.ettore.lattice.symmetry.PointGroup;
import dev.ettore.numeric.GridTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The irreducible Brillouin zone of a {@link Crystal}: of the wave numbers that its point group turns into each other, one is kept. */
public final class IrreducibleZone {
    public final Crystal crystal;
    public final GridTransform transform;

    /** The wave numbers that are kept. */
    final int[] kept;

    /** By wave number: which of the kept ones it comes from, and by which of the symmetries. */
    final int[] source;

    final int[] symmetry;

    /** Each permutes the places. The first is the identity. */
    public final List<IntUnaryOperator> symmetries = new ArrayList<>();

    public IrreducibleZone(Crystal crystal, int modesPerSite, Predicate<IntUnaryOperator> isSymmetry) {
        this.crystal = crystal;
        transform = new GridTransform(crystal.grid, 1);
        int[] modes = IntStream.range(0, crystal.cells * crystal.size)
                .map(crystal::modeOnTorus)
                .toArray();
        PointGroup group = new PointGroup(crystal.onTorus, crystal.perLatticeCell() / modesPerSite, modesPerSite);
        List<PointGroup.Operation> turns = new ArrayList<>();
        for (PointGroup.Operation turn : group.aboutOrigin()) {
            if (!turn.keeps(crystal.inCell)) continue;
            Optional<IntUnaryOperator> found = turns.isEmpty()
                    ? Optional.of(place -> place)
                    : Stream.of(turn, turn.reversingCell())
                            .map(operation -> onPlaces(operation, modes))
                            .filter(isSymmetry)
                            .findFirst();
            found.ifPresent(symmetries::add);
            if (found.isPresent()) turns.add(turn);
        }
        source = new int[crystal.cells];
        symmetry = new int[crystal.cells];
        Arrays.fill(source, -1);
        List<Integer> firsts = new ArrayList<>();
        for (int k = 0; k < crystal.cells; k++) {
            if (source[k] >= 0) continue;
            for (int s = 0; s < turns.size(); s++) {
                int image = turns.get(s).onPoint(k, crystal.grid);
                if (source[image] >= 0) continue;
                source[image] = firsts.size();
                symmetry[image] = s;
            }
            firsts.add(k);
        }
        kept = firsts.stream().mapToInt(k -> k).toArray();
    }

    /** {@code modes} has each place's number on the torus. */
    private static IntUnaryOperator onPlaces(PointGroup.Operation operation, int[] modes) {
        int[] places = new int[modes.length];
        for (int place = 0; place < modes.length; place++) places[modes[place]] = place;
        int[] images =
                Arrays.stream(modes).map(mode -> places[operation.onMode(mode)]).toArray();
        return place -> images[place];
    }
}
