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
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Samples only the vertices' times and places; free evolution and commutators are summed by Wick's theorem. */
public final class SummedEstimator implements Estimator {
    private static final int MAX_DEGREE = 128;

    /** The choices that tests and benchmarks vary. */
    public enum Variant {
        /** Determinants where they apply, scrambled Sobol points, and quadrature for the low orders. */
        TUNED,
        /** The same with every contraction from rows, as if no state filled a sublattice. */
        ROWS,
        /** The same on the Pfaffian path, whatever the system conserves. */
        PFAFFIAN,
        /** Independent samples for every order: what speed is measured against. */
        BASELINE
    }

    private record Tables(Diagrams diagrams, Proposal proposal) {}

    private final FreeEvolution evolution;
    private final List<List<Summand>> observables;
    private final @Nullable Tables tables;
    private final Variant variant;
    private final Warps warps;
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
        warps = new Warps(span);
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
                : DeterminantPath.of(splitting, state, even, span, variant == Variant.TUNED, backend, deadline);
        Diagrams diagrams =
                determinants.orElseGet(() -> PfaffianPath.of(splitting, state, even, span, backend, deadline));
        tables = new Tables(diagrams, new Proposal(diagrams.sectors[0].field().spread, diagrams.vertices, deadline));
    }

    private Diagrams diagrams() {
        return Objects.requireNonNull(tables).diagrams;
    }

    private SummedSampler sampler(int observable, int order, Points points, Deadline deadline) {
        return new SummedSampler(
                diagrams(), Objects.requireNonNull(tables).proposal, observable, order, points, backend, deadline);
    }

    @Override
    public Sampler open(Deadline deadline) {
        Points points = variant == Variant.BASELINE ? Points.random() : Points.sobol();
        return new Sampler() {
            private final Warps.@Nullable Warped[] byOrder = new Warps.Warped[Settings.MAX_ORDER + 1];

            @Override
            public void sample(int observable, double time, int order, long stream, long from, int count, Moments out) {
                Warps.Warped warped = byOrder[order];
                if (warped == null || warped.sampler.observable != observable) {
                    warped = warps.new Warped(sampler(observable, order, points, deadline));
                    byOrder[order] = warped;
                }
                if (variant == Variant.BASELINE) warped.sampler.sample(time, stream, from, count, null, out);
                else warped.sample(time, stream, from, count, out);
            }
        };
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
    public double integralCost(int observable, double time, int order, double tolerance) {
        return variant == Variant.BASELINE
                ? Double.POSITIVE_INFINITY
                : diagrams()
                        .cubature(observable, time, order, tolerance, backend)
                        .cost();
    }

    @Override
    public Integral integrate(int observable, double time, int order, double tolerance, Pool pool, Deadline deadline) {
        return diagrams().cubature(observable, time, order, tolerance, backend).integrate(pool, deadline);
    }
}
