package dev.ettore.method.kinetic.system;

import dev.ettore.method.kinetic.grid.Basis;
import dev.ettore.method.kinetic.grid.BlockRow;
import dev.ettore.method.kinetic.grid.Crystal;
import dev.ettore.method.kinetic.grid.Species;
import dev.ettore.problem.model.Description;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/** One entry of G, between two modes or of one plane wave, as a weighted sum of the entries that are stored. */
public record GreenElement(int block, List<Entry> entries) {
    /** The rounding of a transform, beside a weight of 1. */
    private static final double NEGLIGIBLE = 1e-14;

    /** Its row counts over all wave numbers. */
    record Entry(int row, int column, Complex weight) {}

    /** Collects {@code Σ weight · G_k(a, b) / cells} within one species, by row and column. */
    private record Sum(Species species, int block, SortedMap<Long, Complex> weights) {
        Sum(Species species, int place) {
            this(species, species.stored(place), new TreeMap<>());
        }

        void add(int a, int b, int k, Complex weight) {
            Basis basis = species.bases.get(block);
            Basis.Source merging = (row, column, factor) ->
                    weights.merge((long) row * basis.size + column, weight.multiply(factor), Complex::add);
            basis.source(species.row(a), species.row(b), k, merging);
        }

        GreenElement element() {
            int size = species.bases.get(block).size;
            List<Entry> entries = new ArrayList<>();
            weights.forEach((key, weight) -> entries.add(new Entry((int) (key / size), (int) (key % size), weight)));
            return new GreenElement(block, entries);
        }
    }

    static GreenElement of(Crystal.Bond bond, KineticSystem system) {
        Crystal crystal = system.crystal;
        Sum sum = new Sum(system.species, bond.from());
        for (int k = 0; k < crystal.cells && system.species.entry(bond.from(), bond.to()) >= 0; k++) {
            double angle = crystal.grid.angle(k, bond.to() / crystal.size);
            sum.add(bond.from(), bond.to(), k, new Complex(StrictMath.cos(angle), -StrictMath.sin(angle)));
        }
        return sum.element();
    }

    /** Of the wave with this momentum on one mode of the lattice's cell. It need not be one of the crystal's wave numbers. */
    static GreenElement ofWave(List<Double> momentum, int inCell, Description model, KineticSystem system) {
        Crystal crystal = system.crystal;
        int perCell = model.modesPerCell();
        int[] indices = IntStream.iterate(inCell, index -> index < crystal.size, index -> index + perCell)
                .toArray();
        double[][] amplitudes = new double[indices.length][2 * crystal.cells];
        for (int i = 0; i < indices.length; i++) {
            for (int cell = 0; cell < crystal.cells; cell++) {

                double angle = 0;
                for (int d = 0; d < momentum.size(); d++)
                    angle += momentum.get(d)
                            * (model.lattice().coordinate(crystal.modes[indices[i]] / model.modesPerSite(), d)
                                    + (d < crystal.periods.length
                                            ? crystal.grid.coordinate(cell, d) * crystal.periods[d]
                                            : 0));
                amplitudes[i][2 * cell] = StrictMath.cos(angle);
                amplitudes[i][2 * cell + 1] = StrictMath.sin(angle);
            }
            system.zone.transform.apply(amplitudes[i], 0, 2 * crystal.cells, false);
        }
        Sum sum = new Sum(system.species, inCell);
        for (int k = 0; k < crystal.cells; k++) {
            for (int a = 0; a < indices.length; a++) {
                for (int b = 0; b < indices.length; b++) {
                    Complex weight = new Complex(amplitudes[a][2 * k], -amplitudes[a][2 * k + 1])
                            .multiply(new Complex(amplitudes[b][2 * k], amplitudes[b][2 * k + 1]));
                    if (weight.norm() > NEGLIGIBLE * crystal.cells * crystal.cells)
                        sum.add(indices[a], indices[b], k, weight.divide((double) crystal.cells * indices.length));
                }
            }
        }
        return sum.element();
    }

    /** Writes its real and imaginary part in one slot of a row of G. */
    public void read(BlockRow[] green, int slot, double[] out, int at) {
        BlockRow blockRow = green[block];
        double re = 0;
        double im = 0;
        for (int i = 0; i < entries.size(); i++) {
            Entry entry = entries.get(i);
            int from = blockRow.at(0, slot) + entry.row * blockRow.stride + 2 * entry.column;
            re += entry.weight.getReal() * blockRow.data[from] - entry.weight.getImaginary() * blockRow.data[from + 1];
            im += entry.weight.getReal() * blockRow.data[from + 1] + entry.weight.getImaginary() * blockRow.data[from];
        }
        out[at] = re;
        out[at + 1] = im;
    }
}
