package dev.ettore.lattice.motion;

import dev.ettore.lattice.symmetry.Translations;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Orbitals that spread over many sites, such as plane waves, numbered on from the sites' own. An observable can then hold one leg
 * where it would need a sum over all sites.
 *
 * @param amplitudes gives a new array for a wave, counted from 0: real and then imaginary parts on the sites' orbitals
 * @param momenta of plane waves on a model's modes, each of which stands for one wave on every mode of a cell. Otherwise empty
 */
public record Waves(int count, IntFunction<double[]> amplitudes, List<List<Double>> momenta) {
    private static final double ROUNDING = 1e-9;

    public static final Waves NONE = new Waves(0, _ -> new double[0]);

    public Waves(int count, IntFunction<double[]> amplitudes) {
        this(count, amplitudes, List.of());
    }

    /** Whether these shifts change each wave by a phase alone, and so keep its occupation. */
    public boolean areKeptBy(Translations translations) {
        List<int[]> shifts = translations.generators();
        return IntStream.range(0, count)
                .mapToObj(amplitudes)
                .allMatch(wave -> shifts.stream().allMatch(shift -> {
                    int size = shift.length;
                    double re = 0;
                    double im = 0;
                    for (int x = 0; x < size; x++) {
                        re += wave[x] * wave[shift[x]] + wave[size + x] * wave[size + shift[x]];
                        im += wave[x] * wave[size + shift[x]] - wave[size + x] * wave[shift[x]];
                    }
                    double along = FreeEvolution.dot(wave, wave, 2 * size);
                    double off = 0;
                    for (int x = 0; x < size; x++)
                        off += Math.abs(along * wave[shift[x]] - re * wave[x] + im * wave[size + x])
                                + Math.abs(along * wave[size + shift[x]] - re * wave[size + x] - im * wave[x]);
                    return off <= ROUNDING * along;
                }));
    }

    /** Of waves on modes that alternate in spin: those of one spin, on the sites. */
    public Waves ofSpin(int spin) {
        return new Waves(count / 2, wave -> {
            double[] both = amplitudes.apply(2 * wave + spin);
            double[] own = new double[both.length / 2];
            Arrays.setAll(own, i -> both[2 * i + spin]);
            return own;
        });
    }

    /** Of waves on modes: their two Majoranas each, on the Majoranas. */
    public Waves majoranas() {
        return new Waves(2 * count, wave -> {
            double[] f = amplitudes.apply(wave / 2);
            int modes = f.length / 2;
            double[] real = new double[4 * modes];
            for (int j = 0; j < modes; j++) {
                real[2 * j] = wave % 2 == 0 ? f[j] : -f[modes + j];
                real[2 * j + 1] = wave % 2 == 0 ? f[modes + j] : f[j];
            }
            return real;
        });
    }
}
