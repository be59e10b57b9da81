package dev.ettore.method.kinetic;

import dev.ettore.problem.model.Description;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/** One entry of G, between two modes or of one plane wave, as a weighted sum of the entries that are stored. */
final class GreenElement {
    /** The rounding of a transform, beside a weight of 1. */
    private static final double NEGLIGIBLE = 1e-14;

    private final int block;
    private final int[] rows;
    private final int[] columns;
    private final Complex[] weights;

    /** Collects {@code Σ weight · G_k(a, b) / cells} within one species. */
    private static final class Sum {
        private final Species species;
        private final int block;
        private final Basis basis;
        private final SortedMap<Long, Complex> weights = new TreeMap<>();

        Sum(Species species, int place) {
            this.species = species;
            block = species.stored(place);
            basis = species.bases.get(block);
        }

        void add(int a, int b, int k, Complex weight) {
            basis.source(
                    species.row(a),
                    species.row(b),
                    k,
                    (row, column, factor) ->
                            weights.merge((long) row * basis.size + column, weight.multiply(factor), Complex::add));
        }
    }

    private GreenElement(Sum sum) {
        block = sum.block;
        rows = sum.weights.keySet().stream()
                .mapToInt(key -> (int) (key / sum.basis.size))
                .toArray();
        columns = sum.weights.keySet().stream()
                .mapToInt(key -> (int) (key % sum.basis.size))
                .toArray();
        weights = sum.weights.values().toArray(Complex[]::new);
    }

    static GreenElement of(Crystal.Bond bond, Medium system) {
        Crystal crystal = system.crystal;
        Sum sum = new Sum(system.species, bond.from());
        for (int k = 0; k < crystal.cells && system.species.entry(bond.from(), bond.to()) >= 0; k++) {
            double angle = crystal.angle(k, bond.to() / crystal.size);
            sum.add(bond.from(), bond.to(), k, new Complex(StrictMath.cos(angle), -StrictMath.sin(angle)));
        }
        return new GreenElement(sum);
    }

    /** Of the wave with this momentum on one mode of the lattice's cell. It need not be one of the crystal's wave numbers. */
    static GreenElement ofWave(List<Double> momentum, int inCell, Description model, Medium system) {
        Crystal crystal = system.crystal;
        int perCell = model.modesPerCell();
        int[] indices = IntStream.iterate(inCell, index -> index < crystal.size, index -> index + perCell)
                .toArray();
        double[][] amplitudes = new double[indices.length][2 * crystal.cells];
        for (int i = 0; i < indices.length; i++) {
            for (int cell = 0; cell < crystal.cells; cell++) {
                int[] shift = crystal.coordinates(cell);
                double angle = 0;
                for (int d = 0; d < momentum.size(); d++)
                    angle += momentum.get(d)
                            * (model.lattice().coordinate(crystal.modes[indices[i]] / model.modesPerSite(), d)
                                    + (d < shift.length ? shift[d] * crystal.periods[d] : 0));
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
        return new GreenElement(sum);
    }

    /** Writes its real and imaginary part in one slot of a row of G. */
    void read(Strip[] green, int slot, double[] out, int at) {
        Strip strip = green[block];
        double re = 0;
        double im = 0;
        for (int i = 0; i < rows.length; i++) {
            int from = strip.at(0, slot) + rows[i] * strip.stride + 2 * columns[i];
            re += weights[i].getReal() * strip.data[from] - weights[i].getImaginary() * strip.data[from + 1];
            im += weights[i].getReal() * strip.data[from + 1] + weights[i].getImaginary() * strip.data[from];
        }
        out[at] = re;
        out[at + 1] = im;
    }
}
