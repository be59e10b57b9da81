package dev.ettore.method.propagation;

import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Factor;
import dev.ettore.lattice.majorana.MonomialBatch;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.lattice.majorana.TermTable;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/**
 * A(t) itself, by Taylor steps of {@code dA/dt = i[H, A]} on Majorana polynomials.
 *
 * <p>Cutting at degree {@code d₀ + 2K} keeps all of the Dyson series through order K. The evolution preserves the
 * Frobenius norm, so the error is no more than the sum of the norms dropped on the way.
 */
public final class TaylorEvolution {
    /** The radians of a step. Past 1, the Taylor terms grow before they fall, and so hold more monomials. */
    private static final double STEP_PHASE = 1;

    /** The terms, their Frobenius error, and why the target was missed, if it was. */
    public record Outcome(List<Summand> terms, double error, String reason) {}

    private final int modes;
    private final List<Summand> hamiltonian;
    private final List<Factor> factors;
    private final double rate;
    private final Backend backend;
    private final MemoryLimit limit;
    private final Deadline deadline;

    public TaylorEvolution(Region region, Backend backend, MemoryLimit limit, Deadline deadline) {
        this.backend = backend;
        this.limit = limit;
        this.deadline = deadline;
        modes = region.size();
        hamiltonian = region.terms().all();
        factors = hamiltonian.stream()
                .map(term -> new Factor(term.monomial(), MonomialBatch.wordsFor(modes)))
                .toList();
        rate = region.plainFree().radius() + region.strength();
    }

    /** Tightens the cuts until the error reaches the target; {@code order} fixes K. */
    public Outcome evolve(List<Summand> observable, double time, double target, OptionalInt order) {
        int degree = Summand.degree(observable);
        int maxDegree = order.isPresent() ? degree + 2 * order.getAsInt() : Integer.MAX_VALUE;
        Outcome best = new Outcome(List.of(), Summand.frobeniusNorm(observable), "");
        try {
            for (double cut = target / 30; ; cut /= 4) {
                Outcome next = run(observable, time, cut, maxDegree);
                if (next.error <= target) return next;
                if ((order.isPresent() && next.error > 0.9 * best.error && !best.terms.isEmpty())
                        || cut < 1e-9 * target) {
                    return new Outcome(
                            next.terms,
                            next.error,
                            "the terms above the degree cut still matter; raise order, or leave it out");
                }
                if (next.error < best.error) best = next;
            }
        } catch (MemoryLimit.Exceeded | CancellationException stopped) {
            return new Outcome(best.terms, best.error, String.valueOf(stopped.getMessage()));
        }
    }

    private Outcome run(List<Summand> observable, double time, double cut, int maxDegree) {
        TermTable operator = new TermTable(modes);
        for (Summand term : observable) operator.add(term.monomial(), term.coefficient());
        int steps = (int) Math.ceil(rate * Math.abs(time) / STEP_PHASE);
        double error = 0;
        for (int step = 0; step < steps; step++) {
            TermTable term = operator;
            for (int p = 1; term.size() > 0; p++) {
                term = commutator(term, time / steps / p, operator);
                error += term.prune(cut, maxDegree);
                addAll(term, operator);
            }
            error += operator.prune(cut, maxDegree);
        }
        TermTable done = operator;
        List<Summand> terms = IntStream.range(0, done.size())
                .mapToObj(i -> new Summand(done.coefficients()[i], done.batch().get(i)))
                .sorted(Comparator.comparing(Summand::monomial))
                .toList();
        return new Outcome(terms, error + 1e-13 * Summand.norm(observable), "");
    }

    /** {@code factor · i[H, source]}. */
    private TermTable commutator(TermTable source, double factor, TermTable held) {
        TermTable out = new TermTable(modes);
        long[] relations = new long[source.size()];
        long[] key = new long[MonomialBatch.wordsFor(modes)];
        for (int h = 0; h < factors.size(); h++) {
            deadline.check();
            limit.check(source.bytes() + out.bytes() + held.bytes(), (long) source.size() + out.size() + held.size());
            source.batch().relate(factors.get(h), source.size(), backend.bits(), relations);
            double coefficient = 2 * factor * hamiltonian.get(h).coefficient();
            for (int i = 0; i < relations.length; i++) {
                if ((relations[i] & MonomialBatch.ANTICOMMUTES) == 0) continue;
                int power = source.batch().product(factors.get(h), i, relations[i], key);
                out.add(key, coefficient * source.coefficients()[i] * (power - 2));
            }
        }
        return out;
    }

    private static void addAll(TermTable source, TermTable sum) {
        long[][] words = source.batch().words();
        long[] key = new long[words.length];
        for (int i = 0; i < source.size(); i++) {
            for (int w = 0; w < key.length; w++) key[w] = words[w][i];
            sum.add(key, source.coefficients()[i]);
        }
    }
}
