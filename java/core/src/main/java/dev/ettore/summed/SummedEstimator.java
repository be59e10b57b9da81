package dev.ettore.summed;

import dev.ettore.diagram.Diagrams;
import dev.ettore.diagram.Insertion;
import dev.ettore.diagram.WickProblem;
import dev.ettore.free.FreeDynamics;
import dev.ettore.free.FreeEvolution;
import dev.ettore.free.Span;
import dev.ettore.keys.Keys;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Resources;
import dev.ettore.numeric.kernel.Lanes;
import dev.ettore.numeric.random.Moments;
import dev.ettore.numeric.random.Points;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.sampling.Estimator;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Samples only the vertices' times and places; free evolution and commutators are summed by Wick's theorem. */
final class SummedEstimator implements Estimator {
    private static final int MAX_DEGREE = 128;

    /** Lower orders have too few pivots to gain by a rough integrand. */
    private static final int ROUGH_FROM = 3;

    /** An envelope of order 2, for each unit of norm, that a rough integrand's noise would drown. */
    private static final double FAINT = 1e-4;

    private record Tables(Diagrams diagrams, Proposal proposal) {}

    private final FreeEvolution evolution;
    private final List<List<Summand>> observables;
    private final Supplier<Points> points;
    private final VegasMaps maps;
    private final Span span;
    private final Map<Integer, Boolean> faint = new ConcurrentHashMap<>();

    /** Null where nothing interacts. */
    private final @Nullable Tables tables;

    SummedEstimator(SummedSolver solver, WickProblem problem, Resources resources) {
        observables = problem.observables();
        points = solver.points();
        span = problem.span();
        maps = new VegasMaps(problem.span(), solver.stages());
        evolution = new FreeEvolution(FreeDynamics.of(problem.splitting().free()), problem.state(), problem.waves());
        if (problem.splitting().vertices().isEmpty() || problem.span().reach() == 0) {
            tables = null;
            return;
        }
        if (problem.evolving().stream()
                .flatMap(List::stream)
                .anyMatch(term -> term.monomial().degree() > MAX_DEGREE)) {
            throw new ProblemException(
                    Keys.OBSERVABLES,
                    "summed takes terms of up to " + MAX_DEGREE + " Majoranas; use the method monomial or propagation");
        }
        Diagrams diagrams = solver.paths().stream()
                .flatMap(path -> path.diagrams(problem, solver.fields(), resources).stream())
                .findFirst()
                .orElseThrow();
        tables = new Tables(diagrams, new Proposal(diagrams.spread(), diagrams.vertices(), resources.deadline()));
    }

    private Diagrams diagrams() {
        return Objects.requireNonNull(tables).diagrams;
    }

    @Override
    public Sampler open(Deadline deadline) {
        Points own = points.get();
        VegasMaps.@Nullable Mapped[] byOrder = new VegasMaps.Mapped[Settings.MAX_ORDER + 1];
        return (observable, time, order, stream, from, count, out) -> {
            VegasMaps.Mapped mapped = byOrder[order];
            if (mapped == null || mapped.sampler.observable != observable) {
                mapped = maps.new Mapped(sampler(
                        observable, order, order >= ROUGH_FROM && !isFaint(observable, deadline), own, deadline));
                byOrder[order] = mapped;
            }
            mapped.sample(time, stream, from, count, out);
        };
    }

    private SummedSampler sampler(int observable, int order, boolean rough, Points own, Deadline deadline) {
        return new SummedSampler(
                diagrams(), Objects.requireNonNull(tables).proposal, observable, order, rough, own, deadline);
    }

    private boolean isFaint(int observable, Deadline deadline) {
        return faint.computeIfAbsent(observable, _ -> {
            Moments probe = new Moments();
            int count = 4 * Lanes.LANES;
            sampler(observable, 2, false, points.get(), deadline).sample(span.furthest(), 0, 0, count, null, probe);
            return probe.absolute / count
                    < FAINT
                            * Arrays.stream(diagrams().terms(observable))
                                    .mapToDouble(Insertion::magnitude)
                                    .sum();
        });
    }

    @Override
    public Optional<double[]> free(int observable, List<Double> times, Deadline deadline) {
        return Optional.of(evolution.expectations(observables.get(observable), times, deadline));
    }

    @Override
    public boolean isSmooth() {
        return true;
    }

    @Override
    public boolean isFree(int observable) {
        return tables == null || diagrams().terms(observable).length == 0;
    }

    @Override
    public double cost(int observable, int order) {
        return diagrams().sampleCost(observable, order);
    }

    @Override
    public double frequency() {
        return tables == null ? 0 : diagrams().frequency();
    }

    @Override
    public double integralCost(int observable, double time, int order, double tolerance) {
        return diagrams().quadrature(observable, time, order, tolerance).cost();
    }

    @Override
    public Integral integrate(int observable, double time, int order, double tolerance, Pool pool, Deadline deadline) {
        return diagrams().quadrature(observable, time, order, tolerance).integrate(pool, deadline);
    }
}
