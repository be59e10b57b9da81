package dev.ettore.method.kinetic.grid;

import dev.ettore.numeric.Backend;
import dev.ettore.numeric.kernel.ProductKernel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one kind of matrix: the modes of a species, or the pairs of a ladder. It moves such matrices between the wave numbers
 * that are kept and real space, where {@code F(R) = Σ_k e^{ik·R} F_k / cells} for a row that lies R cells from its column.
 * That is the {@link dev.ettore.lattice.state.BlochTransform}, done in place for the inner loop.
 */
public final class Basis {
    /** Each starts in the first cell. A mode is its bond with itself. */
    public final List<Crystal.Bond> members;

    public final int size;
    public final int blocks;
    final ProductKernel kernel;

    private final IrreducibleZone zone;
    private final Crystal crystal;
    private final Map<Crystal.Bond, Integer> numbers = new HashMap<>();

    /** Whether a pair of the other order is the same one with the other sign. */
    private final boolean isAntisymmetric;

    /** By entry and wave number: the row, counted over all blocks, and the column that it is read from, and its factor. */
    private int[] rows = new int[0];

    private int[] columns = new int[0];
    private double[] factors = new double[0];

    /** A member, moved to a cell, with a sign. */
    public record Located(int member, int cell, int sign) {}

    public Basis(List<Crystal.Bond> members, boolean isAntisymmetric, IrreducibleZone zone, Backend backend) {
        this.members = members;
        this.isAntisymmetric = isAntisymmetric;
        this.zone = zone;
        crystal = zone.crystal;
        size = members.size();
        blocks = zone.kept.length;
        kernel = backend.products(size);
        for (Crystal.Bond member : members) numbers.put(member, numbers.size());
    }

    /** Null if these two places are no member. */
    public @Nullable Located find(int first, int second) {
        Integer number = numbers.get(crystal.between(first, second));
        if (number != null) return new Located(number, first / crystal.size, 1);
        number = isAntisymmetric ? numbers.get(crystal.between(second, first)) : null;
        return number == null ? null : new Located(number, second / crystal.size, -1);
    }

    /** The complex numbers of one matrix in real space. */
    public int entries() {
        return Math.toIntExact((long) size * size * crystal.cells);
    }

    public int entry(int row, int column, int cell) {
        return (row * size + column) * crystal.cells + cell;
    }

    /** Builds the tables, which waits until they are known to fit the memory. */
    public void prepare() {
        rows = new int[entries()];
        columns = new int[rows.length];
        factors = new double[2 * rows.length];
        List<List<Located>> images = zone.symmetries.stream()
                .map(map -> members.stream()
                        .map(member -> Objects.requireNonNull(
                                find(map.applyAsInt(member.from()), map.applyAsInt(member.to()))))
                        .toList())
                .toList();
        for (int k = 0; k < crystal.cells; k++) {
            List<Located> image = images.get(zone.symmetry[k]);
            for (int a = 0; a < size; a++) {
                for (int b = 0; b < size; b++) {
                    int entry = entry(image.get(a).member, image.get(b).member, k);
                    double angle = crystal.grid.angle(k, crystal.minus(image.get(b).cell, image.get(a).cell));
                    double scale = (double) image.get(a).sign * image.get(b).sign / crystal.cells;
                    rows[entry] = zone.source[k] * size + a;
                    columns[entry] = 2 * b;
                    factors[2 * entry] = scale * StrictMath.cos(angle);
                    factors[2 * entry + 1] = scale * StrictMath.sin(angle);
                }
            }
        }
    }

    /** Told that an entry of {@code F_k / cells} is a multiple of one that is kept. */
    public interface Source {
        void accept(int row, int column, Complex factor);
    }

    public void source(int row, int column, int k, Source sink) {
        int entry = entry(row, column, k);
        sink.accept(rows[entry], columns[entry] / 2, new Complex(factors[2 * entry], factors[2 * entry + 1]));
    }

    /** Writes one matrix in real space, from this complex offset on. */
    public void toCells(BlockRow blockRow, int slot, double[] real, int offset) {
        double[] data = blockRow.data;
        int first = blockRow.at(0, slot);
        for (int entry = 0, to = 2 * offset; entry < rows.length; entry++, to += 2) {
            int from = first + rows[entry] * blockRow.stride + columns[entry];
            real[to] = factors[2 * entry] * data[from] - factors[2 * entry + 1] * data[from + 1];
            real[to + 1] = factors[2 * entry] * data[from + 1] + factors[2 * entry + 1] * data[from];
        }
        zone.transform.apply(real, 2 * offset, 2 * (offset + rows.length), true);
    }

    /** The way back, which spoils the matrix in real space. */
    public void toWaveNumbers(double[] real, int offset, BlockRow blockRow, int slot) {
        zone.transform.apply(real, 2 * offset, 2 * (offset + rows.length), false);
        for (int k = 0; k < blocks; k++) {
            for (int a = 0, to = blockRow.at(k, slot); a < size; a++, to += blockRow.stride) {
                for (int b = 0, from = 2 * (offset + entry(a, 0, zone.kept[k]));
                        b < size;
                        b++, from += 2 * crystal.cells) {
                    blockRow.data[to + 2 * b] = real[from];
                    blockRow.data[to + 2 * b + 1] = real[from + 1];
                }
            }
        }
    }
}
