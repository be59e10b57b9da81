package dev.ettore.method.summed;

import dev.ettore.contour.free.Spread;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.symmetry.Orbits;
import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.DressedDiagrams;
import dev.ettore.method.summed.diagram.Dressing;
import dev.ettore.method.summed.diagram.WickDiagrams;
import dev.ettore.method.summed.diagram.WickProblem;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the dressed sources of one system. Observables with the same mean over its symmetries share one. One thread. */
final class Dresser {
    /** The forecast operations below which a dressed source cannot repay its set-up. */
    static final double LEAST_WORK = 5e9;

    /** The share of the forecast work that the tables may take. */
    private static final double TABLE_SHARE = 0.1;

    /** A sum over less of the modes gains nothing by being taken whole. */
    private static final double LEAST_COVER = 0.2;

    final Orbits orbits;
    private final WickProblem system;
    private final SampleSource plain;
    private final Deadline deadline;
    private final MemoryLimit memory;
    private final Map<Map<Integer, Double>, SampleSource> sources = new LinkedHashMap<>();

    Dresser(WickProblem system, List<int[]> symmetries, SampleSource plain, Resources resources) {
        this.system = system;
        this.plain = plain;
        deadline = resources.deadline();
        memory = new MemoryLimit(resources.maxBytes());
        orbits = new Orbits(symmetries);
    }

    /** Null where the observable cannot be dressed, or this much work cannot repay it. */
    @Nullable
    SampleSource source(int observable, double work) {
        List<Summand> terms = Summand.evolving(system.observables().get(observable));
        if (work <= LEAST_WORK || Summand.degree(terms) != 2) return null;
        Map<Integer, Double> totals = orbits.totals(terms);
        SampleSource known = sources.get(totals);
        if (known != null) return known;
        List<Summand> mean = orbits.mean(totals);
        int modes = system.state().modes();
        IntStream covered = mean.stream().flatMapToInt(term -> term.monomial().modes());
        if (covered.distinct().count() < LEAST_COVER * modes) return null;
        WickDiagrams general = plain.diagrams.general();
        Dressing dressing = Dressing.of(general, mean, modes, memory)
                .filter(found -> found.cost(system.span().furthest(), system.times()) < TABLE_SHARE * work)
                .orElse(null);
        if (dressing == null) return null;
        SampleSource first = sources.values().stream().findFirst().orElse(null);
        Spread spread =
                first == null ? DressedDiagrams.spread(general, system.span(), deadline) : first.diagrams.spread();
        Diagrams dressed = new DressedDiagrams(general, dressing, spread);
        SampleSource made = first == null ? plain.spreading(dressed, deadline) : first.of(dressed);
        sources.put(totals, made);
        return made;
    }
}
