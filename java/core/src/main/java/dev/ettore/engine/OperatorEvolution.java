package dev.ettore.engine;

import dev.ettore.lattice.cone.LightCone;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.hamiltonian.Geometry;
import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.method.MajoranaObservable;
import dev.ettore.method.Member;
import dev.ettore.method.propagation.TaylorEvolution;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Settings;
import dev.ettore.problem.memory.MemoryLimit;
import dev.ettore.result.EvolvedOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Evolves a member's observables themselves, and weighs their terms. */
record OperatorEvolution(Member member, Settings settings, Backend backend, Deadline deadline) {
    EvolvedOperator evolve(MajoranaObservable observable, double time) {
        try {
            return inCone(observable, time);
        } catch (CancellationException stopped) {
            double norm = Summand.frobeniusNorm(observable.terms());
            return new EvolvedOperator(
                    observable.name(), time, Operator.ZERO, norm, deadline.reason(), List.of(), List.of());
        }
    }

    private EvolvedOperator inCone(MajoranaObservable observable, double time) {
        deadline.check();
        double tolerance = settings.error() / 10 / Math.max(observable.norm(), settings.error());
        LightCone cone = LightCone.of(
                member.hamiltonian, observable.terms().stream(), Span.of(List.of(time)), true, tolerance, deadline);
        Region region = cone.region();
        double outside = cone.error() * observable.norm();
        TaylorEvolution.Outcome outcome = new TaylorEvolution(region, backend, MemoryLimit.of(settings), deadline)
                .evolve(region.inside(observable.terms()), time, settings.error() - outside, settings.order());
        List<Summand> terms = region.outside(outcome.terms());
        Geometry geometry = new Geometry(member.model);
        int[] support = MajoranaObservable.modesOf(observable.terms().stream());
        Map<Integer, Integer> distances = new HashMap<>();
        for (int mode : region.modes()) {
            IntStream toSupport = Arrays.stream(support).map(other -> geometry.distance(mode, other));
            distances.put(mode, toSupport.min().orElse(0));
        }
        Function<Monomial, Integer> radius = monomial -> monomial.modes()
                .map(mode -> distances.getOrDefault(mode, 0))
                .max()
                .orElse(0);
        return new EvolvedOperator(
                observable.name(),
                time,
                Majoranas.toOperator(terms),
                outcome.error() + outside,
                outcome.reason(),
                weights(terms, Monomial::degree),
                weights(terms, radius));
    }

    private static List<Double> weights(List<Summand> terms, Function<Monomial, Integer> label) {
        List<Double> weights = new ArrayList<>();
        for (Summand term : terms) {
            int at = label.apply(term.monomial());
            while (weights.size() <= at) weights.add(0.0);
            weights.set(at, weights.get(at) + term.coefficient() * term.coefficient());
        }
        return weights;
    }
}
