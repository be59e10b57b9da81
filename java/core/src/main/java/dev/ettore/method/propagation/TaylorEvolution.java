package dev.ettore.method.propagation;

import dev.ettore.lattice.hamiltonian.Region;
import dev.ettore.lattice.majorana.Factor;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.lattice.majorana.MonomialBatch;
import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.memory.MemoryLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;

/**
 * A(t) itself, by Taylor steps of {@code dA/dt = i[H, A]} on Majorana polynomials.
 *
 * <p>Cutting at degree {@code d₀ + 2K} keeps all of the Dyson series through order K. The evolution preserves the
 * Frobenius norm, so the error is no more than the sum of the norms dropped on the way.
 */
public final class TaylorEvolution {
    /** The radians of a step. Past 1, the Taylor terms grow before they fall, and so hold more monomials. */
    private static final double STEP_PHASE = 1;

    /** Chosen: the tables grow anew for each Taylor term, so they double. The kernel takes so many terms at a time. */
    private static final double GROWTH = 2;

    private static final int BLOCK = 4096;

    private static final String DEGREE_TOO_LOW =
            "the terms above the degree cut still matter; raise order, or leave it out";

    /** The terms, their Frobenius error, and why the target was missed, if it was. */
    public record Outcome(List<Summand> terms, double error, String reason) {}

    private final int modes;
    private final int words;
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
        words = MonomialBatch.wordsFor(modes);
        hamiltonian = region.terms().all();
        factors = hamiltonian.stream()
                .map(term -> new Factor(term.monomial(), words))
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
                boolean hasStalled = order.isPresent() && next.error > 0.9 * best.error && !best.terms.isEmpty();
                if (hasStalled || cut < 1e-9 * target) return new Outcome(next.terms, next.error, DEGREE_TOO_LOW);
                if (next.error < best.error) best = next;
            }
        } catch (MemoryLimit.Exceeded | CancellationException stopped) {
            return new Outcome(best.terms, best.error, String.valueOf(stopped.getMessage()));
        }
    }

    private Outcome run(List<Summand> observable, double time, double cut, int maxDegree) {
        TermRows operator = new TermRows(words, GROWTH);
        for (Summand term : observable) operator.add(term.monomial().bits(words), 0, term.coefficient());
        int steps = (int) Math.ceil(rate * Math.abs(time) / STEP_PHASE);
        double error = 0;
        for (int step = 0; step < steps; step++) {
            TermRows term = operator;
            for (int p = 1; term.size > 0; p++) {
                term = commutator(term, time / steps / p, operator);
                error += term.prune(cut, maxDegree);
                for (int i = 0; i < term.size; i++) operator.add(term.rows, i * term.stride, term.coefficient(i));
            }
            error += operator.prune(cut, maxDegree);
        }
        List<Summand> terms = new ArrayList<>();
        int[] indices = new int[2 * modes];
        for (int i = 0; i < operator.size; i++) {
            int degree = operator.indices(i, indices);
            terms.add(new Summand(operator.coefficient(i), Monomial.of(Arrays.copyOf(indices, degree))));
        }
        terms.sort(Comparator.comparing(Summand::monomial));
        return new Outcome(terms, error + 1e-13 * Summand.norm(observable), "");
    }

    /** {@code factor · i[H, source]}. */
    private TermRows commutator(TermRows source, double factor, TermRows held) {
        TermRows out = new TermRows(words, GROWTH);
        long[] relations = new long[Math.min(BLOCK, source.size)];
        MonomialBatch batch = new MonomialBatch(modes, relations.length);
        long[] key = new long[words];
        for (int first = 0; first < source.size; first += BLOCK) {
            int count = Math.min(BLOCK, source.size - first);
            for (int i = 0; i < count; i++)
                for (int w = 0; w < words; w++) batch.words()[w][i] = source.rows[(first + i) * source.stride + w];
            for (int h = 0; h < factors.size(); h++) {
                deadline.check();
                limit.check(source.bytes() + out.bytes() + held.bytes(), (long) source.size + out.size + held.size);
                batch.relate(factors.get(h), count, backend.bits(), relations);
                double coefficient = 2 * factor * hamiltonian.get(h).coefficient();
                for (int i = 0; i < count; i++) {
                    if ((relations[i] & MonomialBatch.ANTICOMMUTES) == 0) continue;
                    int power = batch.product(factors.get(h), i, relations[i], key);
                    out.add(key, 0, coefficient * source.coefficient(first + i) * (power - 2));
                }
            }
        }
        return out;
    }
}
