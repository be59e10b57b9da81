package dev.ettore.method.kinetic.grid;

import dev.ettore.numeric.Backend;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The blocks of a one-particle matrix: one for each spin if nothing joins the two, and else one in all. Two spins that are alike are
 * stored once. In real space the blocks stand one after another in one array.
 */
public final class Species {
    /** One for each block that is stored. */
    public final List<Basis> bases;

    /** 1 or 2. */
    final int count;

    private final Crystal crystal;

    public Species(IrreducibleZone zone, boolean bySpin, boolean alike, Backend backend) {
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

    public int of(int place) {
        return place % count;
    }

    /** The block that holds a place. */
    public int stored(int place) {
        return of(place) % bases.size();
    }

    /** Its row in that block. */
    public int row(int place) {
        return place % crystal.size / count;
    }

    public int entries() {
        return bases.size() * bases.getFirst().entries();
    }

    /** Where the entry between two places is in real space, or −1 if it is always zero. */
    public int entry(int first, int second) {
        if (of(first) != of(second)) return -1;
        Basis basis = bases.getFirst();
        return stored(first) * basis.entries()
                + basis.entry(row(first), row(second), crystal.minus(first / crystal.size, second / crystal.size));
    }

    /** The same for adding to it, which is left to the first of two spins that are alike. */
    public int target(int first, int second) {
        return of(first) == stored(first) ? entry(first, second) : -1;
    }

    /** One for each block that is stored, made in order. */
    public BlockRow[] blockRows(IntFunction<BlockRow> making) {
        return IntStream.range(0, bases.size()).mapToObj(making).toArray(BlockRow[]::new);
    }

    public void toCells(BlockRow[] blockRows, int slot, double[] real) {
        for (int s = 0; s < blockRows.length; s++)
            bases.get(s).toCells(blockRows[s], slot, real, s * bases.get(s).entries());
    }

    /** It spoils the matrix in real space. */
    public void toWaveNumbers(double[] real, BlockRow[] blockRows, int slot) {
        for (int s = 0; s < blockRows.length; s++)
            bases.get(s).toWaveNumbers(real, s * bases.get(s).entries(), blockRows[s], slot);
    }

    /** The same into new matrices. */
    public BlockRow[] inWaveNumbers(double[] real) {
        BlockRow[] blockRows = blockRows(s -> new BlockRow(bases.get(s), 1));
        toWaveNumbers(real, blockRows, 0);
        return blockRows;
    }
}
