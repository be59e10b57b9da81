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

/** Evolves a member's observables themselves, and weighs their terms. */
final class OperatorEvolution {
    private OperatorEvolution() {}

    static EvolvedOperator evolve(
            Member member,
            MajoranaObservable observable,
            double time,
            Settings settings,
            Backend backend,
            Deadline deadline) {
        try {
            return inCone(member, observable, time, settings, backend, deadline);
        } catch (CancellationException stopped) {
            double norm = Math.sqrt(observable.terms().stream()
                    .mapToDouble(term -> term.coefficient() * term.coefficient())
                    .sum());
            return new EvolvedOperator(
                    observable.name(), time, Operator.ZERO, norm, deadline.reason(), List.of(), List.of());
        }
    }

    private static EvolvedOperator inCone(
            Member member,
            MajoranaObservable observable,
            double time,
            Settings settings,
            Backend backend,
            Deadline deadline) {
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
        int[] support = observable.terms().stream()
                .flatMapToInt(term -> term.monomial().modes())
                .distinct()
                .toArray();
        Map<Integer, Integer> distances = new HashMap<>();
        for (int mode : region.modes())
            distances.put(
                    mode,
                    Arrays.stream(support)
                            .map(other -> geometry.distance(mode, other))
                            .min()
                            .orElse(0));
        return new EvolvedOperator(
                observable.name(),
                time,
                Majoranas.toOperator(terms),
                outcome.error() + outside,
                outcome.reason(),
                weights(terms, Monomial::degree),
                weights(
                        terms,
                        monomial -> monomial.modes()
                                .map(mode -> distances.getOrDefault(mode, 0))
                                .max()
                                .orElse(0)));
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
