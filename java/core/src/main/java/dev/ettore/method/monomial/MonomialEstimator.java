package dev.ettore.method.monomial;

import dev.ettore.contour.propagator.Propagator;
import dev.ettore.lattice.drive.Span;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.motion.FreeDynamics;
import dev.ettore.lattice.motion.FreeEvolution;
import dev.ettore.lattice.state.Covariance;
import dev.ettore.lattice.state.LocalState;
import dev.ettore.method.sampling.Estimator;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.numeric.random.Cumulative;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Algorithms 1 and 2 of Zhao, Marvian and Tong: a walk from one Majorana monomial to the next.
 * <p>A Gaussian state is evolved to the final time, as they do. Any other state stays at time 0, and the walk starts by
 * drawing from the freely evolved observable instead. A {@link WordSampler} may stand in for the walk in a Gaussian state.
 */
public final class MonomialEstimator implements Estimator {
    /** A polynomial to draw terms from. */
    static final class Choice {
        final int[][] monomials;
        final double[] coefficients;
        final double[] sums;
        final int longest;

        Choice(List<Summand> terms) {
            monomials = terms.stream().map(term -> term.monomial().indices()).toArray(int[][]::new);
            coefficients = terms.stream().mapToDouble(Summand::coefficient).toArray();
            sums = Cumulative.of(coefficients);
            longest = Summand.degree(terms);
        }
    }

    final Propagator propagator;
    /** {@code i[λV, γ_a]} for each a. */
    final Choice[] commutators;

    final Choice[] observables;
    final LocalState state;
    final Backend backend;
    final FreeDynamics free;

    private final List<List<Summand>> terms;
    private final boolean interacts;
    private final boolean byWords;

    /** For {@code H = H₀ + λV}, given as the motion of the Majoranas and the terms of λV. {@code byWords} counts only in a Gaussian state. */
    public MonomialEstimator(
            FreeDynamics free,
            List<Summand> interaction,
            LocalState state,
            List<List<Summand>> observables,
            Span span,
            boolean byWords,
            Backend backend,
            Deadline deadline) {
        this.byWords = byWords && state instanceof Covariance;
        this.free = free;
        this.state = state;
        this.backend = backend;
        terms = observables;
        interacts = !interaction.isEmpty();
        propagator = Propagator.of(free, null, span.symmetric(), backend, deadline);
        this.observables = observables.stream()
                .map(all -> new Choice(Summand.evolving(all)))
                .toArray(Choice[]::new);
        List<List<Summand>> byIndex = Stream.<List<Summand>>generate(ArrayList::new)
                .limit(free.size())
                .toList();
        for (Summand term : interaction) {
            for (int a : term.monomial().indices()) {
                Monomial.Product product = term.monomial().times(Monomial.of(a));
                byIndex.get(a).add(new Summand(2 * term.coefficient() * (product.power() - 2), product.monomial()));
            }
        }
        commutators = byIndex.stream().map(Choice::new).toArray(Choice[]::new);
    }

    /** A bound on the ℓ₁ error of a row of the propagator. */
    public double rowError() {
        return Math.sqrt(free.size()) * propagator.rowError();
    }

    /** Whether walks start at the observable itself, and so carry no weight from its free evolution. */
    public boolean evolvesState() {
        return state instanceof Covariance;
    }

    @Override
    public Sampler open(Deadline deadline) {
        return byWords ? new WordSampler(this, (Covariance) state) : new MonomialSampler(this, deadline);
    }

    @Override
    public boolean isSmooth() {
        return false;
    }

    @Override
    public Optional<double[]> free(int observable, List<Double> times, Deadline deadline) {
        if (state instanceof Covariance gaussian)
            return Optional.of(new FreeEvolution(free, gaussian).expectations(terms.get(observable), times, deadline));
        if (observables[observable].sums.length > 0) return Optional.empty();
        double constant = Summand.constant(terms.get(observable));
        return Optional.of(times.stream().mapToDouble(_ -> constant).toArray());
    }

    @Override
    public boolean isFree(int observable) {
        return !interacts || observables[observable].sums.length == 0;
    }

    @Override
    public double cost(int observable, int order) {
        double row = propagator.rowCost() + 16.0 * free.size() + 300;
        if (!byWords) return (4 * order + 2) * row;
        double length = observables[observable].longest + 2.0 * order;
        double product = state instanceof Covariance gaussian && !gaussian.isFock() ? free.size() : 1;
        return (order + length) * row + length * (length + product) * free.size() + length * length * length;
    }

    @Override
    public double frequency() {
        return free.frequency();
    }
}
