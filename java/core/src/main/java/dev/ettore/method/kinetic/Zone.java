package dev.ettore.method.kinetic;

import dev.ettore.numeric.GridTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The wave numbers of a {@link Crystal}. Of those that a mirror or rotation turns into each other, one is kept. */
final class Zone {
    final Crystal crystal;
    final GridTransform transform;

    /** The wave numbers that are kept. */
    final int[] kept;

    /** By wave number: which of the kept ones it comes from, and by which of the symmetries. */
    final int[] source;

    final int[] symmetry;

    /** Each permutes the places. The first is the identity. */
    final List<IntUnaryOperator> symmetries = new ArrayList<>();

    Zone(Crystal crystal, int modesPerSite, Predicate<IntUnaryOperator> isSymmetry) {
        this.crystal = crystal;
        transform = new GridTransform(crystal.counts);
        List<Turn> turns = new ArrayList<>();
        for (Turn turn : Turn.all(
                crystal.counts.length,
                (a, b) -> crystal.counts[a] == crystal.counts[b] && crystal.periods[a] == crystal.periods[b])) {
            Optional<IntUnaryOperator> found = turns.isEmpty()
                    ? Optional.of(place -> place)
                    : Stream.of(false, true)
                            .map(reverses -> onPlaces(turn, reverses, modesPerSite))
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
                int image = crystal.cell(turns.get(s).of(crystal.coordinates(k)));
                if (source[image] >= 0) continue;
                source[image] = firsts.size();
                symmetry[image] = s;
            }
            firsts.add(k);
        }
        kept = firsts.stream().mapToInt(k -> k).toArray();
    }

    /** {@code reverses} also swaps the sites of the lattice's cell, as the inversion of a honeycomb does. */
    private IntUnaryOperator onPlaces(Turn turn, boolean reverses, int modesPerSite) {
        int perCell = crystal.perLatticeCell();
        int[] images = IntStream.range(0, crystal.cells * crystal.size)
                .map(place -> {
                    int spin = place % modesPerSite;
                    int site = place % perCell - spin;
                    return crystal.place(
                            turn.of(crystal.position(place)), spin + (reverses ? perCell - modesPerSite - site : site));
                })
                .toArray();
        return place -> images[place];
    }
}
