package dev.ettore.summed;

import java.util.List;
import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;
import dev.ettore.pool.Deadline;
import dev.ettore.diagram.Diagrams;
import dev.ettore.sampling.Estimator;
import dev.ettore.diagram.Insertion;
import java.util.Map;
import dev.ettore.numeric.random.Moments;
import org.jspecify.annotations.Nullable;
import dev.ettore.numeric.random.Points;
import dev.ettore.problem.Settings;
import dev.ettore.free.Span;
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
  private final Map<Integer, Boolean> faint = new ConcurrentHashMap<>(); private final Map<List<Integer>, Double> efforts = new ConcurrentHashMap<>();

  SampleSource(SummedSolver solver, Diagrams diagrams, Span span, Deadline deadline) {
    this(solver, diagrams, new Proposal(diagrams.spread(), diagrams.vertices(), deadline), span);
  }

  private SampleSource(SummedSolver solver, Diagrams diagrams, Proposal proposal, Span span) {
    this.solver = solver; this.diagrams = diagrams; this.proposal = proposal; this.span = span;
    maps = new VegasMaps(span, solver.stages());
  }

  /** For other diagrams with the same vertices and spread. */
  SampleSource of(Diagrams other) { return new SampleSource(solver, other, proposal, span); }

/** The same with no fitted maps, which rare samples would mislead. */
SampleSource unmapped(Diagrams other) {
  return new SampleSource(new SummedSolver(solver.paths(), solver.fields(), solver.points(), List.of(), solver.dresses()), other, proposal, span);
}

  Estimator.Sampler open(Deadline deadline) {
    Points points = solver.points().get();
    VegasMaps.@Nullable Mapped[] byOrder = new VegasMaps.Mapped[Settings.MAX_ORDER + 1];
    return (observable, time, order, stream, from, count, out) -> {
      VegasMaps.Mapped mapped = byOrder[order];
      if (mapped == null || mapped.sampler.observable != observable) {
        boolean rough = order >= ROUGH_FROM && !isFaint(observable, deadline);
        mapped = maps.new Mapped(new SummedSampler(diagrams, proposal, observable, order, rough, points, deadline));
        byOrder[order] = mapped;
      }
      mapped.sample(time, stream, from, count, out);
    };
  }

  private boolean isFaint(int observable, Deadline deadline) {
    return faint.computeIfAbsent(observable, _ -> pilot(observable, 2, PROBE, deadline).absolute / PROBE < FAINT * Arrays.stream(diagrams.terms(observable)).mapToDouble(Insertion::magnitude).sum());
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
    new SummedSampler(diagrams, proposal, observable, order, false, solver.points().get(), deadline).sample(span.furthest(), 0, 0, count, null, moments);
    return moments;
  }
}
