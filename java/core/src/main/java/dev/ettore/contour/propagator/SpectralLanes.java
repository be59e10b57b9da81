package dev.ettore.contour.propagator;

import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.numeric.dense.Spectrum;
import dev.ettore.numeric.kernel.OrbitalKernel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@link SpectralPropagator}'s rows for all lanes, as one product of small matrices that stay in the cache. The
 * phases are found in double precision and the product is in single, whose rounding is below a table's error.
 */
final class SpectralLanes implements Propagator.Batch {
    /** What all workers share. A complex matrix is held as a real one of twice the depth; a real one saves that half. */
    static final class Basis {
        /** Entries below the rounding of a float sum. */
        private static final double OUTSIDE_BAND = 5e-8;

        private final int size;
        private final int length;
        private final int depth;
        private final double[] turnRates;

        /** By index and orbital, and then a row of zeros. */
        private final double[][] overlaps;

        private final float[] matrix;
        private final int[] bands;

        Basis(Spectrum spectrum, double[][] unsorted, int length) {
            this.length = length;
            size = unsorted.length;
            // In the order of their centres, localised orbitals leave the matrix banded.
            int[] sorted = IntStream.range(0, size)
                    .boxed()
                    .sorted(Comparator.comparingDouble(m -> centre(unsorted[m])))
                    .mapToInt(Integer::intValue)
                    .toArray();
            double[][] rotated = new double[size][];
            Arrays.setAll(rotated, m -> unsorted[sorted[m]]);
            turnRates = new double[size];
            Arrays.setAll(turnRates, m -> -spectrum.values[sorted[m]] / (2 * Math.PI));
            overlaps = new double[size + 1][2 * size];
            for (int x = 0; x < size; x++) {
                for (int m = 0; m < 2 * size; m++)
                    overlaps[x][m] = flushed(spectrum.vectors[x][m / size * size + sorted[m % size]]);
            }
            boolean real = Stream.concat(Arrays.stream(overlaps), Arrays.stream(rotated))
                    .flatMapToDouble(row -> Arrays.stream(row, row.length / 2, row.length))
                    .allMatch(imaginary -> flushed(imaginary) == 0);
            depth = real ? size : 2 * size;
            matrix = new float[Math.ceilDiv(length, OrbitalKernel.BLOCK) * OrbitalKernel.BLOCK * depth];
            for (int y = 0; y < length; y++) {
                for (int m = 0; m < depth; m++)
                    matrix[y * depth + m] = (float) flushed(rotated[m % size][m / size * length + y]);
            }
            bands = bands();
        }

        private int[] bands() {
            int[] found = new int[2 * matrix.length / depth / OrbitalKernel.BLOCK];
            for (int at = 0; at < matrix.length; at++) {
                if (Math.abs(matrix[at]) <= OUTSIDE_BAND) continue;
                int band = 2 * (at / depth / OrbitalKernel.BLOCK);
                boolean isFirst = found[band + 1] == 0;
                found[band] = isFirst ? at % depth : Math.min(found[band], at % depth);
                found[band + 1] = Math.max(found[band + 1], at % depth + 1);
            }
            return found;
        }

        private static double centre(double[] row) {
            return IntStream.range(0, row.length)
                    .mapToDouble(i -> i % (row.length / 2) * row[i] * row[i])
                    .sum();
        }

        /** As the propagator does, which also keeps products clear of the subnormal floats. */
        private static double flushed(double entry) {
            return Math.abs(entry) < SpectralPropagator.NEGLIGIBLE ? 0 : entry;
        }
    }

    private final Basis orbitals;
    private final OrbitalKernel kernel;
    private final double[] phases;
    private final float[] amplitudes;
    private final float[] product;

    SpectralLanes(Basis orbitals, OrbitalKernel kernel) {
        this.orbitals = orbitals;
        this.kernel = kernel;
        phases = new double[orbitals.size * ENTRY];
        amplitudes = new float[orbitals.depth * ENTRY];
        product = new float[orbitals.matrix.length / orbitals.depth * ENTRY];
    }

    @Override
    public void seek(double[] times) {
        kernel.phases(orbitals.turnRates, times, phases);
    }

    @Override
    public void rows(int[] indices, double[] out) {
        for (int lane = 0; lane < LANES; lane++) {
            double[] overlaps = orbitals.overlaps[indices[lane] < 0 ? orbitals.size : indices[lane]];
            if (orbitals.depth == orbitals.size) realAmplitudes(overlaps, lane);
            else complexAmplitudes(overlaps, lane);
        }
        kernel.multiply(orbitals.matrix, orbitals.depth, orbitals.bands, amplitudes, product);
        for (int i = 0; i < orbitals.length * LANES; i++) out[i] = product[i];
        int shift = product.length / 2 - out.length / 2;
        for (int i = out.length / 2; i < out.length; i++) out[i] = product[i + shift];
    }

    private void realAmplitudes(double[] overlaps, int lane) {
        for (int m = 0; m < orbitals.size; m++) {
            int at = m * ENTRY + lane;
            amplitudes[at] = (float) (overlaps[m] * phases[at]);
            amplitudes[at + LANES] = (float) (overlaps[m] * phases[at + LANES]);
        }
    }

    /** The second half is i times the first, for the matrix's imaginary part. */
    private void complexAmplitudes(double[] overlaps, int lane) {
        int size = orbitals.size;
        for (int m = 0; m < size; m++) {
            int at = m * ENTRY + lane;
            float re = (float) (overlaps[m] * phases[at] - overlaps[size + m] * phases[at + LANES]);
            float im = (float) (overlaps[m] * phases[at + LANES] + overlaps[size + m] * phases[at]);
            amplitudes[at] = re;
            amplitudes[at + LANES] = im;
            amplitudes[at + size * ENTRY] = -im;
            amplitudes[at + size * ENTRY + LANES] = re;
        }
    }
}
