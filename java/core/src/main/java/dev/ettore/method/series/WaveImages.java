package dev.ettore.method.series;

import dev.ettore.contour.free.Waves;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds the occupations of waves that a symmetry turns into each other. Such an operator is known by its expectation in two random
 * orbitals, and its image by that in the images of those orbitals.
 */
final class WaveImages {
    private static final int ORBITALS = 2;

    /** Rounding is a thousand times less, and two operators agree this well in both orbitals by a chance of 1e-20. */
    private static final double SAME = 1e-10;

    /** The point groups of lattices with spin have no more elements. */
    private static final int MOST_ELEMENTS = 96;

    private record Known(double second, int observable) {}

    private final Waves waves;
    private final int modes;

    /** By element of the group, from the identity on: the random orbitals' images. */
    private final List<double[][]> orbitals = new ArrayList<>();

    private final TreeMap<Double, Known> known = new TreeMap<>();

    WaveImages(List<int[]> generators, Waves waves, int modes) {
        this.waves = waves;
        this.modes = modes;
        if (waves.count() == 0) return;
        RandomStream random = new RandomStream(0);
        double[][] first = new double[ORBITALS][2 * modes];
        for (double[] orbital : first) Arrays.setAll(orbital, _ -> random.uniform() - 0.5);
        orbitals.add(first);
        // A shift keeps every plane wave, so elements are told apart by what they do to a few of the waves.
        int[] few = IntStream.range(0, Math.min(waves.count(), 24))
                .map(i -> waves.count() <= 24 ? i : (int) (random.uniform() * waves.count()))
                .toArray();
        List<double[]> amplitudes =
                Arrays.stream(few).mapToObj(waves.amplitudes()).toList();
        List<Double> effects = new ArrayList<>(List.of(effect(first[0], amplitudes)));
        for (int next = 0; next < orbitals.size() && orbitals.size() < MOST_ELEMENTS; next++) {
            for (int[] generator : generators) {
                double[][] moved = Arrays.stream(orbitals.get(next))
                        .map(orbital -> moved(orbital, generator))
                        .toArray(double[][]::new);
                double effect = effect(moved[0], amplitudes);
                if (effects.stream().anyMatch(other -> Math.abs(other - effect) <= SAME)) continue;
                effects.add(effect);
                orbitals.add(moved);
            }
        }
    }

    private double[] moved(double[] orbital, int[] permutation) {
        return IntStream.range(0, orbital.length)
                .mapToDouble(i -> orbital[i - i % modes + permutation[i % modes]])
                .toArray();
    }

    private double effect(double[] orbital, List<double[]> amplitudes) {
        return IntStream.range(0, amplitudes.size())
                .mapToDouble(i -> Math.sqrt(i + 1.0) * overlap(orbital, amplitudes.get(i)))
                .sum();
    }

    /** Squared. */
    private double overlap(double[] orbital, double[] wave) {
        double re = 0;
        double im = 0;
        for (int j = 0; j < modes; j++) {
            re += orbital[j] * wave[j] + orbital[modes + j] * wave[modes + j];
            im += orbital[j] * wave[modes + j] - orbital[modes + j] * wave[j];
        }
        return re * re + im * im;
    }

    private double expectation(double[] orbital, List<Summand> terms, List<double[]> amplitudes) {
        return IntStream.range(0, terms.size())
                .mapToDouble(i -> terms.get(i).coefficient() * overlap(orbital, amplitudes.get(i)))
                .sum();
    }

    /** The first observable that was given here and has these terms as an image, which may be this one. */
    int firstLike(int observable, List<Summand> terms) {
        List<double[]> amplitudes = terms.stream()
                .map(term -> waves.amplitudes().apply(term.monomial().index(0) / 2 - modes))
                .toList();
        double first = expectation(orbitals.getFirst()[0], terms, amplitudes);
        double second = expectation(orbitals.getFirst()[1], terms, amplitudes);
        for (Known other : known.subMap(first - SAME, first + SAME).values())
            if (Math.abs(other.second - second) <= SAME) return other.observable;
        for (double[][] images : orbitals)
            known.putIfAbsent(
                    expectation(images[0], terms, amplitudes),
                    new Known(expectation(images[1], terms, amplitudes), observable));
        return observable;
    }
}
