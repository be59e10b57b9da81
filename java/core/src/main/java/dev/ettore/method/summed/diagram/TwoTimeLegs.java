package dev.ettore.method.summed.diagram;

import dev.ettore.contour.free.FixedLegs;
import dev.ettore.contour.free.Orbitals;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.motion.Waves;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The {@link FixedLegs} of all two-time functions of one system, made when they are first asked for. Shared by all workers. */
final class TwoTimeLegs {
    private static final long MAX_BYTES = 1 << 29;

    /** Waves are told apart by identity, and all sites have {@link Waves#NONE}. */
    private record Key(int sector, Waves waves, int orbital) {}

    final WickDiagrams diagrams;
    private final Span span;
    private final List<FixedLegs.Space> spaces;
    private final Map<List<Object>, FixedLegs.Space> byWaveNumber = new ConcurrentHashMap<>();
    private final Map<Key, FixedLegs> legs = new ConcurrentHashMap<>();
    private final Map<Waves, Boolean> repeating = new ConcurrentHashMap<>();
    private final AtomicLong bytes = new AtomicLong();
    private final Translations onModes;

    TwoTimeLegs(WickDiagrams diagrams, WickProblem problem) {
        this.diagrams = diagrams;
        span = problem.span();
        onModes = problem.translations();
        spaces = diagrams.sectors.stream()
                .map(sector -> new FixedLegs.Space(sector.energies(), sector.orbitals(), sector.sign()))
                .toList();
    }

    boolean repeats(Waves waves) {
        return repeating.computeIfAbsent(waves, _ -> waves.areKeptBy(onModes));
    }

    /** An orbital past the sector's last is one of the waves, which all have one wave number. */
    FixedLegs.Leg at(int sector, Waves waves, int orbital, double time, Deadline deadline) {
        // Legs that are forgotten come back with the same digits.
        if (bytes.get() > Math.min(MAX_BYTES, MemoryLimit.heap() / 8)) {
            bytes.set(0);
            legs.values().forEach(FixedLegs::forget);
        }
        return legs.computeIfAbsent(new Key(sector, waves, orbital), this::make).at(time, deadline);
    }

    private FixedLegs make(Key key) {
        Orbitals orbitals = diagrams.sectors.get(key.sector).orbitals();
        FixedLegs.Space whole = spaces.get(key.sector);
        if (key.orbital < orbitals.size()) {
            double[] site = new double[2 * orbitals.size()];
            site[key.orbital] = 1;
            return new FixedLegs(whole, site, span, diagrams.backend, bytes);
        }
        Waves own = diagrams.pfaffian
                ? key.waves.majoranas()
                : spaces.size() == 2 ? key.waves.ofSpin(key.sector) : key.waves;
        double[] wave = own.amplitudes().apply(key.orbital - orbitals.size());
        // The wave of a Majorana is real, and so holds two wave numbers.
        FixedLegs.Space space = diagrams.pfaffian || onModes.isTrivial() || !repeats(key.waves)
                ? whole
                : byWaveNumber.computeIfAbsent(
                        List.of(key.sector, key.waves), _ -> whole.ofWaveNumber(wave, orbitals.translations()));
        return new FixedLegs(space, wave, span, diagrams.backend, bytes);
    }
}
