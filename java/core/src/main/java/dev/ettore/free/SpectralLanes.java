package dev.ettore.free;

import static dev.ettore.numeric.SchurKernel.ENTRY;
import static dev.ettore.numeric.SchurKernel.LANES;

import dev.ettore.numeric.OrbitalKernel;
import dev.ettore.numeric.Spectrum;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A {@link SpectralPropagator}'s rows for all lanes, as one product of small matrices that stay in the cache. The
 * phases are found in double precision and the product is in single, whose rounding is below a table's error.
 */
final class SpectralLanes implements Propagator.Lanes {
    /** What all workers share. A complex matrix is held as a real one of twice the depth; a real one saves that half. */
    static final class Orbitals {
        private final int size;
        private final int length;
        private final int depth;
        private final double[] turnRates;

        /** By index and orbital, and then a row of zeros. */
        private final double[][] overlaps;

        private final float[] matrix;

        Orbitals(Spectrum spectrum, double[][] rotated, int length) {
            this.length = length;
            size = rotated.length;
            turnRates = Arrays.stream(spectrum.values)
                    .map(level -> -level / (2 * Math.PI))
                    .toArray();
            overlaps = new double[size + 1][2 * size];
            for (int x = 0; x < size; x++)
                overlaps[x] = Arrays.stream(spectrum.vectors[x])
                        .map(Orbitals::flushed)
                        .toArray();
            boolean real = Stream.concat(Arrays.stream(overlaps), Arrays.stream(rotated))
                    .flatMapToDouble(row -> Arrays.stream(row, row.length / 2, row.length))
                    .allMatch(imaginary -> flushed(imaginary) == 0);
            depth = real ? size : 2 * size;
            matrix = new float[Math.ceilDiv(length, OrbitalKernel.BLOCK) * OrbitalKernel.BLOCK * depth];
            for (int y = 0; y < length; y++) {
                for (int m = 0; m < depth; m++)
                    matrix[y * depth + m] = (float) flushed(rotated[m % size][m / size * length + y]);
            }
        }

        /** Keeps products clear of the subnormal floats, which are slow. */
        private static double flushed(double entry) {
            return Math.abs(entry) < SpectralPropagator.NEGLIGIBLE ? 0 : entry;
        }
    }

    private final Orbitals orbitals;
    private final OrbitalKernel kernel;
    private final double[] phases;
    private final float[] amplitudes;
    private final float[] product;

    SpectralLanes(Orbitals orbitals, OrbitalKernel kernel) {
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
        kernel.multiply(orbitals.matrix, orbitals.depth, amplitudes, product);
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
