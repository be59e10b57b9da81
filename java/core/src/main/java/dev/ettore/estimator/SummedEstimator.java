package dev.ettore.estimator;

import dev.ettore.free.FreeEvolution;
import dev.ettore.free.Propagator;
import dev.ettore.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.Moments;
import dev.ettore.numeric.Points;
import dev.ettore.pool.Deadline;
import dev.ettore.pool.Pool;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.state.Covariance;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Samples only the vertices' times and places; free evolution and commutators are summed by Wick's theorem. */
public final class SummedEstimator implements Estimator {
    private static final int MAX_DEGREE = 128;

    /** The choices that tests and benchmarks vary. */
    public enum Variant {
        /** Determinants where they apply, scrambled Sobol points, and quadrature for the low orders. */
        TUNED,
        /** The same on the Pfaffian path, whatever the system conserves. */
        PFAFFIAN,
        /** Independent samples for every order: what speed is measured against. */
        BASELINE
    }

    private record Tables(Diagrams diagrams, Proposal proposal) {}

    private record Integrand(int observable, double time, int order) {}

    private final FreeEvolution evolution;
    private final List<List<Summand>> observables;
    private final @Nullable Tables tables;
    private final Variant variant;
    private final Map<Integrand, Warp> warps = new ConcurrentHashMap<>();
    private final Backend backend;

    public SummedEstimator(
            Splitting splitting,
            Covariance state,
            List<List<Summand>> observables,
            Propagator.Span span,
            Variant variant,
            Backend backend,
            Deadline deadline) {
        this.observables = observables;
        this.variant = variant;
        this.backend = backend;
        evolution = new FreeEvolution(splitting.free(), state);
        if (splitting.vertices().isEmpty() || span.reach() == 0) {
            tables = null;
            return;
        }
        List<List<Summand>> even = observables.stream().map(Summand::evolving).toList();
        if (even.stream().flatMap(List::stream).anyMatch(term -> term.monomial().degree() > MAX_DEGREE)) {
            throw new ProblemException(
                    "observables",
                    "summed takes terms of up to " + MAX_DEGREE + " Majoranas; use the method monomial or propagation");
        }
        Optional<Diagrams> determinants = variant == Variant.PFAFFIAN
                ? Optional.empty()
                : DeterminantPath.of(splitting, state, even, span, backend, deadline);
        Diagrams diagrams =
                determinants.orElseGet(() -> PfaffianPath.of(splitting, state, even, span, backend, deadline));
        tables = new Tables(diagrams, new Proposal(diagrams.sectors[0].field().spread, diagrams.vertices));
    }

    private Diagrams diagrams() {
        return Objects.requireNonNull(tables).diagrams;
    }

    private SummedSampler sampler(int observable, int order, Points points) {
        return new SummedSampler(
                diagrams(), Objects.requireNonNull(tables).proposal, observable, order, points, backend);
    }

    @Override
    public Sampler open() {
        Points points = variant == Variant.BASELINE ? Points.random() : Points.sobol();
        return new Sampler() {
            private final @Nullable Warp[] latestWarps = new Warp[Settings.MAX_ORDER + 1];
            private final @Nullable SummedSampler[] byOrder = new SummedSampler[Settings.MAX_ORDER + 1];

            @Override
            public void sample(int observable, double time, int order, long stream, long from, int count, Moments out) {
                SummedSampler sampler = byOrder[order];
                if (sampler == null || sampler.observable != observable) {
                    sampler = sampler(observable, order, points);
                    byOrder[order] = sampler;
                }
                int before = Math.clamp(variant == Variant.BASELINE ? count : Warp.FROM - from, 0, count);
                if (before > 0) sampler.sample(time, stream, from, before, null, out);
                if (before < count)
                    sampler.sample(time, stream, from + before, count - before, warp(observable, time, order), out);
            }

            private Warp warp(int observable, double time, int order) {
                Warp known = latestWarps[order];
                if (known == null || known.observable != observable || known.time != time) {
                    known = warps.computeIfAbsent(
                            new Integrand(observable, time, order),
                            _ -> sampler(observable, order, Points.random()).fit(time));
                    latestWarps[order] = known;
                }
                return known;
            }
        };
    }

    @Override
    public Optional<double[]> free(int observable, List<Double> times) {
        return Optional.of(evolution.expectations(observables.get(observable), times));
    }

    @Override
    public boolean isFree(int observable) {
        return tables == null || diagrams().probes[observable].length == 0;
    }

    @Override
    public double cost(int observable, int order) {
        return diagrams().sampleCost(observable, order);
    }

    @Override
    public double frequency() {
        return tables == null ? 0 : diagrams().frequency;
    }

    @Override
    public double integralCost(int observable, double time, int order) {
        return variant == Variant.BASELINE
                ? Double.POSITIVE_INFINITY
                : new Quadrature(diagrams(), observable, time, order, backend).cost();
    }

    @Override
    public Integral integrate(int observable, double time, int order, double tolerance, Pool pool, Deadline deadline) {
        return new Quadrature(diagrams(), observable, time, order, backend).integrate(tolerance, pool, deadline);
    }
}
