package dev.ettore.method.kinetic;

import dev.ettore.numeric.Backend;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The blocks of a one-particle matrix: one for each spin if nothing joins the two, and else one in all. Two spins that are alike are
 * stored once. In real space the blocks stand one after another in one array.
 */
final class Species {
    /** One for each block that is stored. */
    final List<Basis> bases;

    /** 1 or 2. */
    final int count;

    private final Crystal crystal;

    Species(Zone zone, boolean bySpin, boolean alike, Backend backend) {
        crystal = zone.crystal;
        count = bySpin ? 2 : 1;
        bases = IntStream.range(0, alike ? 1 : count)
                .mapToObj(spin -> new Basis(
                        IntStream.range(0, crystal.size)
                                .filter(index -> of(index) == spin)
                                .mapToObj(index -> new Crystal.Bond(index, index))
                                .toList(),
                        false,
                        zone,
                        backend))
                .toList();
    }

    int of(int place) {
        return place % count;
    }

    /** The block that holds a place. */
    int stored(int place) {
        return of(place) % bases.size();
    }

    /** Its row in that block. */
    int row(int place) {
        return place % crystal.size / count;
    }

    int entries() {
        return bases.size() * bases.getFirst().entries();
    }

    /** Where the entry between two places is in real space, or −1 if it is always zero. */
    int entry(int first, int second) {
        if (of(first) != of(second)) return -1;
        Basis basis = bases.getFirst();
        return stored(first) * basis.entries()
                + basis.entry(row(first), row(second), crystal.minus(first / crystal.size, second / crystal.size));
    }

    /** The same for adding to it, which is left to the first of two spins that are alike. */
    int target(int first, int second) {
        return of(first) == stored(first) ? entry(first, second) : -1;
    }

    /** One for each block that is stored, made in order. */
    Strip[] strips(IntFunction<Strip> making) {
        return IntStream.range(0, bases.size()).mapToObj(making).toArray(Strip[]::new);
    }

    void toCells(Strip[] strips, int slot, double[] real) {
        for (int s = 0; s < strips.length; s++)
            bases.get(s).toCells(strips[s], slot, real, s * bases.get(s).entries());
    }

    /** It spoils the matrix in real space. */
    void toWaveNumbers(double[] real, Strip[] strips, int slot) {
        for (int s = 0; s < strips.length; s++)
            bases.get(s).toWaveNumbers(real, s * bases.get(s).entries(), strips[s], slot);
    }

    /** The same into new matrices. */
    Strip[] inWaveNumbers(double[] real) {
        Strip[] strips = strips(s -> new Strip(bases.get(s), 1));
        toWaveNumbers(real, strips, 0);
        return strips;
    }
}
