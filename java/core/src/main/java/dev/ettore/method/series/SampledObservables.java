package dev.ettore.method.series;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.lattice.symmetry.Permutations;
import dev.ettore.method.MajoranaObservable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The observables that are no other's image, with just the waves that they hold. The rest are left empty. */
record SampledObservables(List<List<Summand>> observables, Waves waves) {
    /** The waves of one site's modes stay together, so that each keeps its spin. */
    static SampledObservables of(
            List<List<Summand>> all, List<SymmetryImage> images, Waves waves, int modes, int perSite) {
        List<List<Summand>> sampled = IntStream.range(0, all.size())
                .mapToObj(o -> images.get(o).sampled() == o ? all.get(o) : List.<Summand>of())
                .toList();
        if (waves.count() == 0) return new SampledObservables(sampled, waves);
        int[] held = Arrays.stream(MajoranaObservable.modesOf(sampled.stream().flatMap(List::stream)))
                .filter(mode -> mode >= modes)
                .flatMap(mode -> IntStream.range(mode - mode % perSite, mode - mode % perSite + perSite))
                .distinct()
                .toArray();
        IntUnaryOperator renumber = mode -> mode < modes ? mode : modes + Arrays.binarySearch(held, mode);
        return new SampledObservables(
                sampled.stream()
                        .map(terms -> terms.stream()
                                .map(term -> Objects.requireNonNull(Permutations.moved(term, renumber)))
                                .toList())
                        .toList(),
                new Waves(held.length, wave -> waves.amplitudes().apply(held[wave] - modes)));
    }
}
