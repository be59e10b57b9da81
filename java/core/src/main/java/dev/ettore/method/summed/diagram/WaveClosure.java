package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.WaveCurves;
import dev.ettore.lattice.symmetry.Translations;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The {@link WaveCurves} of one family at the times in use. Shared by all workers.
 *
 * <p>Where the latest vertex lies in the first cell, every symmetry that fixes its site gives a sample as good, with the
 * same kernel. The curves are their mean, so each sample stands for all of them.
 */
final class WaveClosure {
    private static final double MAX_BYTES = 1 << 29;

    private final WickDiagrams.Sector sector;
    private final int[] waves;
    private final boolean isPinned;

    /** By class of the latest vertex. */
    private final List<List<List<Integer>>> orbits;

    private final Map<Double, WaveCurves[]> byTime = new ConcurrentHashMap<>();

    /** The times whose curves fit together. */
    final double capacity;

    WaveClosure(WickDiagrams diagrams, int[] waves, WickProblem problem) {
        this.waves = waves;
        sector = diagrams.sectors.getFirst();
        Translations cells = sector.orbitals().translations();
        List<int[]> onSites = problem.symmetries().stream()
                .filter(map -> map[0] % 2 == 0)
                .map(map -> IntStream.range(0, cells.size())
                        .map(x -> map[2 * x] / 2)
                        .toArray())
                .toList();
        isPinned = diagrams.wavesRepeat && !onSites.isEmpty();
        orbits = IntStream.range(0, isPinned ? cells.classes() : 1)
                .mapToObj(ofClass -> cells.orbitsAround(cells.representative(ofClass), isPinned ? onSites : List.of()))
                .toList();
        int rows = orbits.stream().mapToInt(List::size).sum();
        capacity = MAX_BYTES
                / WaveCurves.bytes(
                        sector.orbitals(), waves.length, problem.span().reach(), rows);
    }

    WaveCurves[] at(double time) {
        if (!byTime.containsKey(time) && byTime.size() + 1 > capacity) byTime.clear();
        return byTime.computeIfAbsent(
                time,
                _ -> orbits.stream()
                        .map(around -> new WaveCurves(sector.field(), sector.orbitals(), waves, time, around))
                        .toArray(WaveCurves[]::new));
    }

    /** Which of those serves a latest vertex at this place. */
    int indexOf(int place) {
        return isPinned ? sector.orbitals().translations().classOf(place) : 0;
    }
}
