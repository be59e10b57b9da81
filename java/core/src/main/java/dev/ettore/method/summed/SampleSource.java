package dev.ettore.method.summed;

import dev.ettore.contour.free.FieldScan;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.symmetry.Translations;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.method.summed.diagram.Anchor;
import dev.ettore.method.summed.diagram.Diagrams;
import dev.ettore.method.summed.diagram.Insertion;
import dev.ettore.method.summed.diagram.WickDiagrams;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.Points;
import dev.ettore.problem.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Samples of one set of {@link Diagrams}, with the proposal and the maps that they are drawn by. Shared by all workers. */
final class SampleSource {
    /** Lower orders have too few pivots to gain by a rough integrand. */
    private static final int ROUGH_FROM = 3;

    /** An envelope of order 2, for each unit of norm, that a rough integrand's noise would drown. */
    private static final double FAINT = 1e-4;

    private static final int PROBE = 64;
    private static final int PILOT = 512;

    final Diagrams diagrams;
    private final SummedSolver solver;
    private final Proposal proposal;
    private final VegasMaps maps;
    private final Span span;
    private final Map<Integer, int[]> families = new HashMap<>();
    private final Map<List<Integer>, Double> familyCosts = new ConcurrentHashMap<>();
    private final Map<Integer, Boolean> faint = new ConcurrentHashMap<>();
    private final Map<List<Integer>, Double> efforts = new ConcurrentHashMap<>();

    SampleSource(SummedSolver solver, Diagrams diagrams, Span span, Deadline deadline) {
        this(solver, diagrams, new Proposal(diagrams, farLines(diagrams, span, deadline), deadline), span);
    }

    private static double @Nullable [][] farLines(Diagrams diagrams, Span span, Deadline deadline) {
        List<WickDiagrams.Sector> sectors = diagrams.general().sectors;
        if (!diagrams.hasWaves()) return null;
        Translations places = diagrams.spread().translations;
        double[][] squares = new double[places.classes()][places.size()];
        for (WickDiagrams.Sector sector : sectors)
            FieldScan.addCorrelations(
                    sector.field(), sector.orbitals().perPlace(), span.furthest(), squares, places, deadline);
        return squares;
    }

    private SampleSource(SummedSolver solver, Diagrams diagrams, Proposal proposal, Span span) {
        this.solver = solver;
        this.diagrams = diagrams;
        this.proposal = proposal;
        this.span = span;
        maps = new VegasMaps(span, solver.stages());
    }

    /** For other diagrams with the same vertices and spread. */
    SampleSource of(Diagrams other) {
        return new SampleSource(solver, other, proposal, span);
    }

    /** For other diagrams with a spread of their own. */
    SampleSource spreading(Diagrams other, Deadline deadline) {
        return new SampleSource(solver, other, span, deadline);
    }

    /** The same with no fitted maps, which rare samples would mislead. */
    SampleSource unmapped(Diagrams other) {
        SummedSolver noMaps =
                new SummedSolver(solver.paths(), solver.fields(), solver.points(), List.of(), solver.dress());
        return new SampleSource(noMaps, other, proposal, span);
    }

    Estimator.Sampler open(Deadline deadline) {
        Points points = solver.points().get();
        VegasMaps.@Nullable Mapped[] byOrder = new VegasMaps.Mapped[Settings.MAX_ORDER + 1];
        return new JointSampler() {
            @Override
            public void sample(
                    int[] members, double time, int order, long stream, long from, int count, Moments[] out) {
                int[] family = families.get(members[0]);
                int observable = family == null ? members[0] : family[0];
                VegasMaps.Mapped mapped = byOrder[order];
                if (mapped == null || mapped.sampler.observable != observable) {
                    boolean rough = order >= ROUGH_FROM && !isFaint(observable, deadline);
                    SummedSampler sampler =
                            new SummedSampler(diagrams, proposal, observable, order, rough, points, deadline);
                    if (family != null) sampler.share(family, rough);
                    mapped = maps.new Mapped(sampler);
                    byOrder[order] = mapped;
                }
                mapped.sample(members, time, stream, from, count, out);
            }
        };
    }

    /** Makes families of those of these observables that are made of waves and have one shape. It must come before any sampling. */
    void group(int[] observables) {
        Map<List<List<Object>>, List<Integer>> byShape = new HashMap<>();
        for (int o : observables) {
            if (diagrams.anchor(o) != Anchor.NONE) continue;
            List<List<Object>> shape = Arrays.stream(diagrams.general().terms(o))
                    .map(Insertion::shape)
                    .toList();
            byShape.computeIfAbsent(shape, _ -> new ArrayList<>()).add(o);
        }
        for (List<Integer> alike : byShape.values()) {
            int[] family = alike.stream().mapToInt(Integer::intValue).toArray();
            if (family.length > 1) for (int member : family) families.put(member, family);
        }
    }

    int[] family(int observable) {
        return families.getOrDefault(observable, new int[] {observable});
    }

    /** The operations of one sample, or a member's share of them. */
    double cost(int observable, int order) {
        int[] family = families.get(observable);
        if (family == null) return diagrams.sampleCost(observable, order);
        return familyCosts.computeIfAbsent(List.of(family[0], order), _ -> diagrams.familyCost(family, order));
    }

    private boolean isFaint(int observable, Deadline deadline) {
        return faint.computeIfAbsent(observable, _ -> {
            double envelope = pilot(observable, 2, PROBE, deadline).absolute / PROBE;
            return envelope < FAINT * Insertion.norm(diagrams.terms(observable));
        });
    }

    /** The root of the work that a given error takes at the furthest time, roughly and up to a common factor. */
    double effort(int observable, int order) {
        return efforts.computeIfAbsent(List.of(observable, order), _ -> {
            Moments pilot = pilot(observable, order, PILOT, Deadline.never());
            // One sample can sway the squares of so few, and the magnitudes alone would hide a heavy tail.
            double noise = Math.sqrt(pilot.absolute / PILOT * Math.sqrt(pilot.squares / PILOT));
            return noise * Math.sqrt(diagrams.sampleCost(observable, order));
        });
    }

    private Moments pilot(int observable, int order, int count, Deadline deadline) {
        Moments moments = new Moments();
        Points points = solver.points().get();
        new SummedSampler(diagrams, proposal, observable, order, false, points, deadline)
                .sample(new int[] {observable}, span.furthest(), 0, 0, count, null, new Moments[] {moments});
        return moments;
    }
}
