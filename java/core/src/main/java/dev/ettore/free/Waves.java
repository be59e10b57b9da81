package dev.ettore.free;

import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Orbitals that spread over many sites, such as plane waves, numbered on from the sites' own. An observable can then hold one leg
 * where it would need a sum over all sites.
 *
 * @param amplitudes gives a new array for a wave, counted from 0: real and then imaginary parts on the sites' orbitals
 */
public record Waves(int count, IntFunction<double[]> amplitudes) {
    public static final Waves NONE = new Waves(0, _ -> new double[0]);

    /** Of waves on modes that alternate in spin: those of one spin, on the sites. */
    public Waves ofSpin(int spin) {
        return new Waves(count / 2, wave -> {
            double[] both = amplitudes.apply(2 * wave + spin);
            return IntStream.range(0, both.length / 2)
                    .mapToDouble(i -> both[2 * i + spin])
                    .toArray();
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
